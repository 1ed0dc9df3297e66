import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { read, TEN } from '../read';

const raw = String.raw;
const first = async (value, options?) =>
  (await read(typeof value === 'string' ? value : JSON.stringify(value), options)).rows[0];

describe('the usual names and units', () => {
  // prettier-ignore
  it.each([
    ['nginx', { time_local: '01/Mar/2026:11:00:00 +0100', remote_addr: '192.0.2.1', remote_user: '', request: 'GET /a?b=1 HTTP/1.1', status: '404', body_bytes_sent: '5', request_time: '0.250', http_referer: '-' },
      { client: '192.0.2.1', user: null, method: 'GET', path: '/a', query: 'b=1', protocol: 'HTTP/1.1', status: 404, bytes: 5, duration: 250, referrer: null }],
    ['nginx with $uri and $args', { msec: '1772359200.000', request_method: 'GET', uri: '/a', args: 'b=1', status: 200 }, { path: '/a', query: 'b=1' }],
    ['Caddy', { ts: 1772359200.0001, request: { remote_ip: '192.0.2.1', client_ip: '203.0.113.9', method: 'GET', uri: '/a', headers: { 'User-Agent': ['Demo'], Accept: ['*/*'] } }, duration: 2, size: 9, status: 200 },
      { client: '203.0.113.9', 'request.remote_ip': '192.0.2.1', agent: 'Demo', 'request.headers.Accept': '*/*', duration: 2000, bytes: 9 }],
    ['Traefik', { ClientHost: '192.0.2.1', DownstreamContentSize: 7, DownstreamStatus: 502, Duration: 1500000, RequestMethod: 'GET', RequestPath: '/a?b', StartUTC: TEN },
      { client: '192.0.2.1', bytes: 7, status: 502, duration: 1.5, path: '/a', query: 'b' }],
    ['pino-http', { level: 30, time: 1772359200000, req: { method: 'POST', url: '/a', remoteAddress: '::1', headers: { host: 'shop' } }, res: { statusCode: 201 }, responseTime: 12, msg: 'done' },
      { level: 'info', method: 'POST', path: '/a', client: '::1', host: 'shop', status: 201, duration: 12, message: 'done' }],
    ['ECS', { '@timestamp': TEN, 'log.level': 'WARN', event: { duration: 2e6 }, http: { response: { status_code: 500 } }, url: { path: '/a' } }, { level: 'warn', duration: 2, status: 500, path: '/a' }],
    ['Serilog', { '@t': TEN, '@mt': 'Served {Path}', Elapsed: 12.5 }, { level: 'info', message: 'Served {Path}', duration: 12.5 }],
    ['journald', { __REALTIME_TIMESTAMP: '1772359200000000', PRIORITY: '3', _HOSTNAME: 'web1', MESSAGE: 'failed' }, { level: 'error', host: 'web1', message: 'failed' }],
    ['zap', { level: 'dpanic', ts: 1772359200, msg: 'slow', duration: 0.25 }, { level: 'fatal', duration: 250 }],
    ['slog', { time: TEN, level: 'INFO', msg: 'slow', duration: 250000000 }, { duration: 250 }],
    ['GCP', { timestamp: TEN, severity: 'ERROR', httpRequest: { requestMethod: 'GET', requestUrl: 'https://example.com/a', status: 503, latency: '0.25s' } },
      { path: '/a', 'httpRequest.requestUrl': 'https://example.com/a', duration: 250 }],
    ['Monolog', { message: 'failed', level: 400, level_name: 'ERROR', datetime: TEN }, { level: 'error', _level: 400 }],
    ['MongoDB', { t: { $date: TEN }, s: 'W', msg: 'slow' }, { level: 'warn' }],
    ['Log4j 2', { instant: { epochSecond: 1772359200, nanoOfSecond: 1000 }, level: 'INFO' }, { level: 'info' }],
    ['a time under any name', { logged_on: TEN }, {}],
    ['a unit in the name', { time: TEN, latency_us: 1500 }, { duration: 1.5 }],
    ['a unit in the value', { time: TEN, took: '1m2.5s' }, { duration: 62500 }],
    ['a .NET time span', { time: TEN, elapsed: '00:00:01.25' }, { duration: 1250 }],
  ])('reads %s', async (_, record, fields) => {
    expect(await first(record)).toMatchObject({ time: TEN, parse: 'ok', ...fields });
  });

  it('warns of a guessed unit until the user names one', async () => {
    const line = JSON.stringify({ msg: 'a', duration: 12 });
    expect((await read(line)).warnings).toEqual([expect.stringContaining('read as ms')]);
    expect(await read(line, { durationUnit: 's' })).toMatchObject({
      warnings: [],
      rows: [{ duration: 12000 }],
    });
  });

  it("gives the log's own names as aliases, and does not repeat them as columns", async () => {
    const { aliases, rows } = await read('{"msg":"a","remote_addr":"192.0.2.1"}');
    expect(aliases).toEqual({ msg: 'message', remote_addr: 'client' });
    expect(rows[0]).not.toHaveProperty('msg');
  });

  it('keeps a value that does not fit its field', async () => {
    const row = await first({ time: 'soon', status: 'active', level: 7, size: 3, line: 12, error: 'closed' });
    expect(row).toMatchObject({
      time: null,
      status: null,
      bytes: null,
      _time: 'soon',
      _status: 'active',
      _level: 7,
      size: 3,
      _line: 12,
      _error: 'closed',
    });
  });
});

describe('values', () => {
  it('keeps the digits of an integer too large for a double', async () => {
    expect(await first('{"a":9007199254740993,"b":9007199254740991,"c":-1.5e3}')).toMatchObject({
      a: '9007199254740993',
      b: 9007199254740991,
      c: -1500,
    });
  });

  it('keeps lists and very deep objects as their text', async () => {
    const row = await first(`{"tags":["a]", 1],${'"n":{'.repeat(900)}"x":1${'}'.repeat(900)}}`);
    expect(row.tags).toBe('["a]", 1]');
    expect(row['n.n.n.n.n.n.n.n']).toMatch(/^\{"n":/);
  });

  it.each([
    [raw`{"a":"caf\xC3\xA9 \x22b\x22"}`, 'café "b"'],
    [raw`{"a":"\x16\x03"}`, raw`\x16\x03`],
    [raw`{"a":"C:\Users\dev"}`, raw`C:\Users\dev`],
    ['{"a":"say "hi" now","b":1}', 'say "hi" now'],
    ['{"a":"x\ty"}', 'x\ty'],
    ['{"a":-,"b":1}', null],
    ['{"a":NaN}', 'NaN'],
  ])('repairs %s', async (line, a) => {
    expect(await first(line)).toMatchObject({ a, parse: 'repaired' });
  });

  it('leaves a cut or doubled line unparsed', async () => {
    const { rows } = await read(['{"a":1}', '{"a":2}', '{"a":"cut', '{"a":1}{"a":2}']);
    expect(rows.map(({ parse }) => parse)).toEqual(['ok', 'ok', 'unparsed', 'unparsed']);
  });

  it('agrees with JSON.parse on any flat object', async () => {
    const { reader } = await read('{"a":1}');
    const text = fc.string({ unit: 'binary', minLength: 2 });
    const value = fc.oneof(
      text,
      fc.boolean(),
      fc.integer(),
      fc.double({ noNaN: true, min: 1e-9, max: 1e9 }),
      fc.constant(null),
    );
    fc.assert(
      fc.property(
        fc.dictionary(
          text.map((key) => `k_${key}`),
          value,
          { minKeys: 1 },
        ),
        (object) => {
          const entry = reader.parse(JSON.stringify(object));
          expect(entry.repaired).toBe(false);
          expect(Object.fromEntries(entry.extra)).toEqual({ ...object });
        },
      ),
      { seed: 1, numRuns: 500 },
    );
  });

  it('reads objects that are spread over lines', async () => {
    const records = [1, 2].map((id) => ({ time: TEN, cart: { id } }));
    for (const text of [
      JSON.stringify(records, null, 2),
      records.map((record) => JSON.stringify(record, null, 4)),
    ])
      expect((await read(text)).rows).toMatchObject([{ 'cart.id': 1 }, { 'cart.id': 2 }]);
  });
});
