import { expect, test } from 'vitest';
import { apacheError, nginxError } from '../../../formats/web/error-logs';
import { AT, read, TEN } from './read';

test('an nginx error keeps its lines together and gives its request', () => {
  const rows = read(nginxError, [
    'the end of an older entry',
    '2026/03/01 10:00:00 [crit] 7#8: *5 sent in stderr: "no cart',
    '#0 {main}" while reading, client: 2001:db8::1, server: , request: "GET /a?q="x" HTTP/1.1", upstream: "fastcgi://10.0.0.5", host: "example.com"',
    'nginx: [emerg] bind() failed',
  ]);
  expect(rows).toMatchObject([
    null,
    {
      time: TEN,
      level: 'fatal',
      message: 'sent in stderr: "no cart\n#0 {main}" while reading',
      client: '2001:db8::1',
      query: 'q="x"',
      upstream: 'fastcgi://10.0.0.5',
      host: 'example.com',
      connection: 5,
    },
    { time: null, level: 'fatal', message: 'bind() failed' },
  ]);
});

test('a request among errors is not swallowed by the error above it', () => {
  const rows = read(nginxError, [
    '2026/03/01 10:00:00 [warn] 7#7: low',
    `::1 - - ${AT} "GET / HTTP/1.1" 200 1`,
  ]);
  expect(rows).toMatchObject([{ message: 'low' }, null]);
});

test('Apache 2.2 and 2.4 errors give level, client and referrer', () => {
  const rows = read(apacheError, [
    'AH00558: apache2: Could not determine the name',
    '[Sun Mar  1 10:00:00 2026] [error] [client 2001:db8::10] No file, referer: https://example.com/',
    '  at line 7',
    '[Sun Mar 01 10:00:00.000900 2026] [proxy:trace3] [pid 7:tid 8] (111)Refused: [client ::1:50111] AH00957: failed',
    '[Sun Mar 01 10:00:00.000000 2026] [:warn] [pid 7] odd',
  ]);
  expect(rows).toMatchObject([
    { time: null, code: 'AH00558' },
    { time: TEN, client: '2001:db8::10', referrer: 'https://example.com/', message: 'No file\n  at line 7' },
    { time: TEN, level: 'trace', module: 'proxy', client: '::1', message: '(111)Refused: AH00957: failed' },
    { level: 'warn', module: null, message: 'odd' },
  ]);
});
