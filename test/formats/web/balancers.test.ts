import { expect, test } from 'vitest';
import { alb, elb, s3 } from '../../../formats/web/aws';
import { haproxy } from '../../../formats/web/haproxy';
import { AT, read, TEN } from './read';

const CLIENT = '2001:db8::10:50111 [01/Mar/2026:10:00:00.000]';
const HTTP = `${CLIENT} web~ shop/app1 0/0/1/40/+41 200 +512 - - ---- 1/1/0/0/+1 0/0`;

test('HAProxy’s HTTP, TCP and other lines are read without a syslog header', () => {
  const rows = read(haproxy, [
    `${HTTP} {Demo 1|x} "GET https://example.com/a?q=#22b#22 HTTP/2.0" 0/0/0/0/0 example.com/TLSv1.3/AES`,
    `${CLIENT} web web/<NOSRV> -1/-1/-1/-1/8 -1 0 - - CR-- 1/1/0/0/0 0/0 "<BADREQ>"`,
    `${HTTP} "GET /cut-o`,
    `${CLIENT} db db/main 1/0/5007 212 cD 1/1/0/0/0 0/0`,
    `${CLIENT} web/1: SSL handshake failure`,
    '[WARNING]  (7) : Server shop/app1 is DOWN',
    'something else',
  ]);
  expect(rows).toMatchObject([
    {
      time: TEN,
      client: '2001:db8::10',
      host: 'example.com',
      query: 'q="b"',
      duration: 41,
      bytes: 512,
      retries: 1,
    },
    { status: null, method: null, request: '<BADREQ>', connect_ms: null },
    { path: '/cut-o', repaired: true },
    { status: null, duration: 5007, bytes: 212, termination_state: 'cD' },
    { client: '2001:db8::10', message: 'web/1: SSL handshake failure' },
    { level: 'warn', message: 'Server shop/app1 is DOWN' },
    null,
  ]);
});

test('HAProxy’s two clocks lend each other the year and the zone', () => {
  const rows = read(haproxy, [
    'Mar  1 10:00:00 lb1 haproxy[7]: reloading',
    `2026-03-01T10:00:01.000+02:00 lb1 edge[7]: ${HTTP} "GET / HTTP/1.1"`,
    'Mar  1 10:00:02 lb1 cron[9]: not ours',
  ]);
  expect(rows).toMatchObject([
    { time: TEN, message: 'reloading' },
    { time: '2026-03-01T08:00:00.000Z' },
    null,
  ]);
});

test('a balancer’s duration is the sum of its three times, or null if one was not measured', () => {
  const line = (times: string) =>
    `h2 ${TEN} app/shop/1 192.0.2.10:50111 - ${times} 504 - 90 320 "GET https://example.com:443/a b?c HTTP/2.0" "Demo 1" - -`;
  expect(read(alb, [line('0.001 0.040 0.002'), line('0.001 -1 -1')])).toMatchObject([
    {
      time: TEN,
      client: '192.0.2.10',
      host: 'example.com',
      path: '/a b',
      bytes: 320,
      duration: 43,
      agent: 'Demo 1',
    },
    { status: 504, duration: null, request_processing_time: 0.001 },
  ]);
});

test('a classic balancer’s TCP listener has no request', () => {
  const line = `${TEN} shop 192.0.2.10:50111 10.0.0.5:80 0.001 0.001 0.001 - - 82 305 "- - - " "-" - - new`;
  expect(read(elb, [line])).toMatchObject([{ method: null, status: null, bytes: 305, extra1: 'new' }]);
});

test('an S3 request does not swallow the damaged values behind it', () => {
  expect(read(s3, [s3.samples[0].trim().replace(' 243', '')])).toEqual([null]);
});

test('S3 lines are read with and without a request', () => {
  const rows = read(s3, [
    s3.samples[0].trim(),
    `0123abcd shop-media ${AT} - AmazonS3 5F1C S3.EXPIRE.OBJECT old.png - - - - 900 - - - - -`,
  ]);
  expect(rows).toMatchObject([
    { time: TEN, path: '/logo.png', status: 404, error_code: 'NoSuchKey', duration: 12, agent: 'Demo/1.0' },
    { user: 'AmazonS3', operation: 'S3.EXPIRE.OBJECT', path: null, object_size: 900 },
  ]);
});
