import { expect, test } from 'vitest';
import { checkLogFormat, logFormat } from '../../../formats/web/log-format';
import { AT, read, TEN } from './read';

const raw = String.raw;
const rowOf = (format: string, line: string) => read(logFormat, [line], {}, format)[0];
const LINE = `192.0.2.10 - Ann Lee ${AT} "GET /a?b=1 HTTP/1.1" 404 512 "-" "Demo \\"1\\""`;
const APACHE = raw`%h %l %u %t \"%r\" %>s %O \"%{Referer}i\" \"%{User-Agent}i\"`;
const PIECES = `'$remote_addr - $remote_user [$time_local] "$request" '\n  # the result\n  '$status $body_bytes_sent "$http_referer" "$http_user_agent"'`;

test.each([
  APACHE,
  APACHE.replaceAll('\\', ''),
  'combined',
  `"${APACHE}" combined`,
  `  LogFormat "${APACHE.replace('%>s', '\\\n%>s')}" combined`,
  `CustomLog \${APACHE_LOG_DIR}/access.log "${APACHE}" env=!quiet`,
  `log_format  main  ${PIECES};`,
  `log_format main escape=default ${PIECES}; # the usual`,
  `log_format main ${PIECES};`.replace(/^/gm, '#'),
  PIECES,
  '$remote_addr - ${remote_user} [$time_local] "$request" $status $bytes_sent "$http_referer" "$http_user_agent"',
])('the format is found in %j', (format) => {
  expect(rowOf(format, LINE)).toMatchObject({
    time: TEN,
    client: '192.0.2.10',
    user: 'Ann Lee',
    path: '/a',
    status: 404,
    bytes: 512,
    agent: 'Demo "1"',
    repaired: false,
  });
});

test.each([
  [
    '%{%Y-%m-%d %H:%M:%S}t.%{msec_frac}t %{%z}t',
    '2026-03-01 11:00:00.250 +0100',
    { time: '2026-03-01T10:00:00.250Z' },
  ],
  ['[%{begin:%e %b %y %r}t] %s', '[ 1 Mar 26 10:00:00 AM] 200', { time: TEN, status: 200 }],
  ['%{%Y%m%d%H%M%S}t %{%FT%T%z}t', '20260301100000 2026-03-01T10:00:00+0000', { time: TEN }],
  ['%{usec}t %T %{ms}T', '1772359200000000 2 2048', { time: TEN, duration: 2048, seconds: 2 }],
  [
    raw`%m\t%U%q\t%D\t%s\t%>s`,
    'GET\t/a b?c\t1500\t302\t200',
    { path: '/a b', query: 'c', duration: 1.5, status: 200 },
  ],
  ['%U "%q" %400,501{X-Id}i 100%%', '/a "?b" 7 100%', { path: '/a', query: 'b', 'X-Id': 7 }],
  ['%{X-Forwarded-For}i %>s', '192.0.2.10, 10.0.0.1 200', { client: '192.0.2.10', status: 200 }],
  [
    '$msec $scheme://$host$request_uri',
    '1772359200.000 https://example.com/a?b',
    { time: TEN, host: 'example.com', path: '/a' },
  ],
  [
    '$request $http_user_agent|$status',
    'GET /a HTTP/1.1 Demo 1 (x)|200',
    { path: '/a', agent: 'Demo 1 (x)' },
  ],
  ['"$remote_addr" "$status"', '"::1" "200"', { client: '::1', status: 200 }],
  ['$uri$is_args$args $status', '/a?b 200', { path: '/a', query: 'b' }],
  [
    '$upstream_addr $upstream_status $upstream_response_time',
    '10.0.0.1:80, 10.0.0.2:80 : 10.0.0.3:80 502, 404 : 200 -, 0.100 : 0.250',
    { upstream_status: '502, 404 : 200', duration: 350 },
  ],
  [
    `log_format j escape=json '{"t":"$time_iso8601","s":$status,' '"u":"$remote_user","a":"$http_user_agent"}';`,
    raw`{"t":"2026-03-01T11:00:00+01:00","s":200,"u":"","a":"a\",\u001b"}`,
    { time: TEN, user: null, agent: 'a",\x1b' },
  ],
  [`log_format n escape=none '"$http_user_agent" $status';`, raw`"a"b\n" 200`, { agent: raw`a"b\n` }],
])('%s is read', (format, line, fields) => {
  expect(rowOf(format, line)).toMatchObject({ repaired: false, ...fields });
});

test('a lost quote and values past the end are repaired, and other lines are unparsed', () => {
  expect(rowOf(APACHE, LINE.slice(0, -1))).toMatchObject({ agent: 'Demo "1"', repaired: true });
  expect(rowOf(APACHE, `${LINE} "x" 7`)).toMatchObject({
    agent: 'Demo "1"',
    rest_of_line: '"x" 7',
    repaired: true,
  });
  expect(rowOf(APACHE, LINE.replace('404', 'gone'))).toBeNull();
  expect(rowOf(APACHE, LINE + LINE)).toBeNull();
});

test('a line that almost fits in countless ways is given up', () => {
  expect(rowOf('$a $b $c $d $e $f $g $h $status', 'x '.repeat(200_000) + 'x')).toBeNull();
});

test.each([
  ['', /empty/],
  ['- - []', /no Apache directive.*single quotes/],
  ['%h %J', /"%J"/],
  ['%h %{Referer', /never closed/],
  ['%h %i', /without a name/],
  ['LogFormat "%h %t', /quote/],
  ['%{%H:%M}t %h', /year, month and day/],
  ['LogFormat "%h" a\nLogFormat "%a" b', /several/],
  ['log-format "%ci:%cp"', /HAProxy/],
])('%j is refused with its cause', (format, message) => {
  expect(() => checkLogFormat(format)).toThrow(
    expect.objectContaining({ code: 'usage', message: expect.stringMatching(message) }),
  );
});
