import { describe, expect, test } from 'vitest';
import { combined } from '../../../formats/web/access';
import { AT, describeLog, read, TEN } from './read';

const REQUEST = `${AT} "GET /a?b=1 HTTP/1.1" 200 512`;
const LINE = `192.0.2.10 - - ${REQUEST}`;
const FULL = `${LINE} "-" "Demo/1.0"`;
const rowOf = (line: string) => read(combined, [line])[0];
const raw = String.raw;

describe('in front of the time', () => {
  test.each([
    ['192.0.2.10 - Ann Lee', { host: null, user: 'Ann Lee' }],
    [raw`192.0.2.10 - SHOP\\ann`, { user: 'SHOP\\ann' }],
    ['192.0.2.10 - ""', { user: null }],
    ['192.0.2.10 - [02/Mar/2020:10:00:00 +0000]', { time: TEN }],
    ['192.0.2.10:50111 - -', {}],
    ['example.com 192.0.2.10 - Ann Lee', { host: 'example.com', user: 'Ann Lee' }],
    ['example.com:443 192.0.2.10 - -', { host: 'example.com', port: 443 }],
    ['192.0.2.10, 10.0.0.1 - -', { host: null, forwarded_for: '192.0.2.10, 10.0.0.1' }],
    ['example.com:443 192.0.2.10, 10.0.0.1 - -', { host: 'example.com' }],
    ['192.0.2.10 10.0.0.1 - -', { host: null, peer: '10.0.0.1' }],
    ['- 192.0.2.10 - -', { host: null }],
    ['192.0.2.10 - [192.0.2.10] - -', { user: null }],
    ['192.0.2.10 -', {}],
  ])('%s is read', (front, fields) => {
    expect(rowOf(`${front} ${REQUEST}`)).toMatchObject({ client: '192.0.2.10', status: 200, ...fields });
  });

  test('an address is a virtual host where the other lines have names there', () => {
    expect(read(combined, [`example.com ${LINE}`, `10.0.0.5 ${LINE}`])[1]).toMatchObject({
      host: '10.0.0.5',
      client: '192.0.2.10',
    });
  });

  test('another program’s prefix is not taken for a host', () => {
    expect(rowOf(`web-1 | ${LINE}`)).toBeNull();
    expect(rowOf(`2026-03-01 10:00:00 INFO saw ${LINE}`)).toBeNull();
  });
});

describe('behind the size', () => {
  test.each([
    ['48000', { duration: 48 }],
    ['0.048', { duration: 48 }],
    ['2/2048000', { duration: 2048 }],
    ['2 2048000', { duration: 2048, seconds: 2 }],
    ['"-"', { duration: null, forwarded_for: null }],
    ['"203.0.113.9, 10.0.0.1"', { client: '192.0.2.10', forwarded_for: '203.0.113.9, 10.0.0.1' }],
    ['"-" 0.048 0.010, 0.030', { duration: 48, extra1: '0.010, 0.030' }],
    ['431 790', { duration: null, bytes: 512, bytes_received: 431, bytes_sent: 790 }],
    ['431 790 48000', { duration: 48, bytes_sent: 790 }],
    ['48000 17', { duration: null, extra1: 48000, extra2: 17 }],
    ['1772359200.123', { duration: null }],
    ['urt="0.040" rt=0.048 host=example.com', { duration: 48, urt: '0.040', host: 'example.com' }],
    ['duration_ms=48', { duration: 48 }],
    ['17 "shop@docker" "http://10.1.0.7" 48ms', { duration: 48, router: 'shop@docker', request_count: 17 }],
    [
      '310 0.048 [shop-80] [] 10.1.0.7:80, 10.1.0.8:80 0, 512 0.001, 0.040 502, 200 5f1c',
      { duration: 48, proxy_upstream_name: 'shop-80', upstream_status: '502, 200', req_id: '5f1c' },
    ],
  ])('%s is read', (tail, fields) => {
    expect(rowOf(`${FULL} ${tail}`)).toMatchObject({ agent: 'Demo/1.0', repaired: false, ...fields });
  });

  test('the unit that was assumed is told, and the user’s word overrides it', () => {
    expect(describeLog(combined, [`${FULL} 48`])).toMatchObject({
      durationUnit: 'us',
      unitWarning: expect.stringMatching(/microseconds/),
    });
    expect(describeLog(combined, [FULL])).toEqual({ durationUnit: null, warnings: [] });
    expect(read(combined, [`${FULL} 48`], { durationUnit: 'ms' })).toMatchObject([{ duration: 48 }]);
  });

  test('a duration that was added after the sampled lines is read', () => {
    expect(read(combined, [`${FULL} 0.048`], {}, combined.learn([FULL]))).toMatchObject([{ duration: 48 }]);
  });

  test('a column of ports is no duration', () => {
    expect(read(combined, Array(3).fill(`${FULL} 443`))[0]).toMatchObject({
      duration: null,
      server_port: 443,
    });
  });
});

describe('odd lines', () => {
  test('escapes are undone, but bytes that are not UTF-8 stay as logged', () => {
    const line = raw`::1 - - ${AT} "GET /caf\xC3\xA9?q=\x22a\" HTTP/1.1" 200 1 "http://\xe4\xe5/" "a\\"`;
    expect(rowOf(line)).toMatchObject({
      path: '/café',
      query: 'q="a"',
      referrer: raw`http://\xe4\xe5/`,
      agent: 'a\\',
    });
  });

  test('an escaped quote cannot forge a status', () => {
    expect(rowOf(raw`::1 - - ${AT} "GET /a\" 200 1 \"x HTTP/1.1" 400 0`)).toMatchObject({
      status: 400,
      repaired: false,
    });
  });

  test('what is no request is kept as it was logged', () => {
    expect(rowOf(raw`::1 - - ${AT} "\x16\x03" 400 0`)).toMatchObject({
      method: null,
      request: raw`\x16\x03`,
    });
  });

  test('a lost or unescaped quote is repaired', () => {
    expect(rowOf(FULL.slice(0, -1))).toMatchObject({ agent: 'Demo/1.0', repaired: true });
    expect(rowOf(LINE.replace('/a', '/"a'))).toMatchObject({ path: '/"a', repaired: true });
  });

  test('a line cut after its status is repaired', () => {
    expect(rowOf(LINE.slice(0, -4))).toMatchObject({ status: 200, bytes: null, repaired: true });
  });

  test('a line cut before its status, or run into the next, is unparsed', () => {
    for (const line of [
      LINE.slice(0, 55),
      FULL + FULL,
      FULL.slice(0, -4) + FULL,
      LINE.slice(0, 50) + FULL,
      LINE + LINE,
    ]) {
      expect(rowOf(line), line).toBeNull();
    }
  });

  test('Apache’s ssl_request log has no status', () => {
    expect(rowOf(`${AT} 192.0.2.10 TLSv1.3 TLS_AES_128_GCM_SHA256 "GET /a HTTP/1.1" 404`)).toMatchObject({
      client: '192.0.2.10',
      ssl_protocol: 'TLSv1.3',
      status: null,
      bytes: 404,
    });
  });

  test('errors that a container writes among its requests are entries', () => {
    expect(read(combined, ['2026/03/01 10:00:00 [warn] 1#1: low on files', FULL])).toMatchObject([
      { level: 'warn', message: 'low on files' },
      { status: 200 },
    ]);
  });
});
