// Logs of the shapes that templates must be able to describe. Each gives `count` entries, the same every time.
import { seeded } from './logs';

const two = (number) => String(number).padStart(2, '0');
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

/** `write` gets each entry's values, and gives its line or lines. `step` is the milliseconds between entries. */
function logOf(write, { top = [], options, step = 977_003 } = {}) {
  const lines = (count) => {
    const random = seeded(5);
    const { pick, below } = random;
    const entries = Array.from({ length: count }, (_, at) => {
      const date = new Date(Date.UTC(2025, 11, 20) + at * step);
      const iso = date.toISOString();
      const [month, day, clock] = [MONTHS[date.getUTCMonth()], date.getUTCDate(), iso.slice(11, 19)];
      const [client, method] = [`192.0.2.${below(250)}`, pick(['GET', 'GET', 'POST'])];
      const [path, status] = [`/cart/${below(900)}${pick(['', '?a=1&b=2'])}`, pick([200, 200, 404, 503])];
      const [bytes, ms] = [below(9000), 1 + below(2000)];
      const clf = `${two(day)}/${month}/${iso.slice(0, 4)}:${clock}`;
      const request = `"${method} ${path} HTTP/1.1"`;
      return write({
        ...random,
        at,
        iso,
        clock,
        clf,
        bsd: `${month} ${String(day).padStart(2)} ${clock}`,
        client,
        method,
        path,
        status,
        bytes,
        ms,
        request,
        access: `${client} - - [${clf} +0000] ${request} ${status} ${bytes} "-" "Demo/1.0 (test)"`,
        level: pick(['INFO', 'INFO', 'WARN', 'ERROR']),
        id: Array.from({ length: 12 }, () => below(16).toString(16)).join(''),
        said: pick(['cart saved', 'cache was cold', `user ${below(99)} signed in`, 'Größe stimmt nicht']),
      });
    });
    return [...top, ...entries.flat()];
  };
  return { lines, options };
}

const shuffled = (items, { below }) =>
  items
    .map((item) => [below(1e6), item])
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item);
const docker = (text, iso) =>
  JSON.stringify({ log: `${text}\n`, stream: 'stdout', time: iso }).replaceAll('&', '\\u0026');
const logback = (e) =>
  `${e.iso.replace('T', ' ').slice(0, -1)} ${e.level.padEnd(5)} [pool-${e.below(9)}] shop.Store - `;
const javaTrace = (e) =>
  e.level === 'ERROR'
    ? [
        'java.io.IOException: closed',
        `\tat shop.Store.save(Store.java:${e.below(90)})`,
        '',
        'Caused by: shop.DiskError: full',
        '\t... 3 more',
      ]
    : [];
const nameOf = (number) =>
  number.toString(26).replace(/./g, (digit) => 'bcdfghjklmnpqrstvwxzaeiouy'[parseInt(digit, 26)]);

export const SHAPED_LOGS = {
  'CSV with quotes': logOf(
    (e) =>
      `${e.iso},${e.level},${e.pick([e.said, `"${e.said}, ""twice"""`, ''])},${e.pick([e.ms, '1.50', '007'])}`,
    { top: ['time,level,message,cart'] },
  ),
  'CSV with semicolons, and its date apart': logOf(
    (e) =>
      `${e.iso.slice(8, 10)}.${e.iso.slice(5, 7)}.${e.iso.slice(0, 4)};${e.clock};${e.client};${e.path};${e.status}`,
    { top: ['Date;Time;Client IP;URL;Status'] },
  ),
  'logfmt in any order': logOf((e) =>
    shuffled(
      [
        `time=${e.iso}`,
        `level=${e.level}`,
        `msg="${e.said}"`,
        `duration=${e.ms}ms`,
        `id=${e.id}`,
        `n=${e.at}`,
      ],
      e,
    ).join(' '),
  ),
  'JSON in any order, with lists and keys that come and go': logOf((e) => {
    const extra = [
      ['tags', ['a', e.id]],
      ['user', { id: e.at }],
    ].filter(() => e.below(2));
    return JSON.stringify(
      Object.fromEntries(
        shuffled([['time', e.iso], ['level', e.level], ['msg', e.said], ['status', 'done'], ...extra], e),
      ),
    );
  }),
  LTSV: logOf(
    (e) => `time:[${e.clf} +0000]\thost:${e.client}\treq:${e.request.slice(1, -1)}\tstatus:${e.status}`,
  ),
  'an access line in a JSON string': logOf((e) => JSON.stringify({ '@timestamp': e.iso, message: e.access })),
  'an access line behind a time': logOf((e) => `${e.iso} ${e.access}`),
  'an access line with a list of clients': logOf((e) => `${e.pick(['', '203.0.113.9, '])}${e.access}`),
  'an access line in syslog': logOf((e) => `${e.bsd} web1 nginx[81]: ${e.access}`),
  'an access line in Docker': logOf((e) => docker(e.access, e.iso)),
  'JSON in CRI': logOf((e) => `${e.iso} stdout F ${JSON.stringify({ level: e.level, msg: e.said })}`),
  'syslog over the turn of the year': logOf(
    (e) =>
      `${e.bsd} web1 sshd[${e.bytes}]: ${e.pick([e.said, 'error: no such user', `refused; uid=0 rhost=${e.client}`])}`,
    { step: 9_977_003 },
  ),
  'RFC 5424': logOf((e) => `<163>1 ${e.iso} web1 shop ${e.bytes} SAVE [cart@32473 id="${e.id}"] ${e.said}`),
  'Java with stack traces': logOf((e) => [logback(e) + e.said, ...javaTrace(e)]),
  'Java with stack traces in Docker': logOf((e) =>
    [logback(e) + e.said, ...javaTrace(e)].map((line) => docker(line, e.iso)),
  ),
  'Python with tracebacks': logOf((e) => [
    `${e.level}:shop.cart:${e.said}`,
    ...(e.level === 'ERROR'
      ? [
          'Traceback (most recent call last):',
          '  File "cart.py", line 3, in save',
          '    put()',
          `KeyError: ${e.at}`,
        ]
      : []),
  ]),
  'messages with durations, pairs and objects': logOf(
    (e) =>
      logback(e) +
      e.pick([
        `job ${e.id} finished in ${e.ms} ms`,
        `saved cart=${e.at} owner=${nameOf(e.below(500) + 30)}`,
        `saved {"cart":${e.at},"id":"${e.id}"}`,
      ]),
  ),
  'padded columns and a 12-hour clock': logOf((e) => {
    const hour = +e.clock.slice(0, 2);
    const time = `${e.iso.slice(5, 7)}/${e.iso.slice(8, 10)}/${e.iso.slice(0, 4)} ${hour % 12 || 12}${e.clock.slice(2)} ${hour < 12 ? 'AM' : 'PM'}`;
    return `${time} | ${e.status} | ${`${e.ms}ms`.padStart(9)} | ${e.client.padStart(15)} | ${e.method.padEnd(7)} "${e.path}"`;
  }),
  'times west of Greenwich': logOf(
    (e) => `${e.iso.replace('T', ' ').slice(0, -1)}${e.pick(['-0330', '-0800'])} ${e.level} ${e.said}`,
    { step: 9_007 },
  ),
  'short W3C rows': logOf(
    (e) =>
      `${e.iso.slice(0, 10)} ${e.clock} ${e.method} ${e.path.split('?')[0]} ${e.pick(['- ', ''])}${e.client} Demo/1.0 ${e.status} 0 ${e.ms}`,
    {
      top: [
        '#Fields: date time cs-method cs-uri-stem cs-username c-ip cs(User-Agent) sc-status sc-substatus time-taken',
      ],
    },
  ),
  Zeek: logOf(
    (e) =>
      `${Date.parse(e.iso) / 1000}\t${e.client}\t${e.method}\t${e.path}\t${e.pick(['(empty)', e.id])}\t${e.status}`,
    {
      top: ['#separator \\x09', '#fields\tts\tid.orig_h\tmethod\turi\ttags\tstatus_code'],
    },
  ),
  HAProxy: logOf(
    (e) =>
      `${e.iso} lb1 haproxy[70]: ${e.client}:50111 [${e.clf}.250] web~ shop/app1 0/0/${e.pick([1, -1])}/40/${e.ms} ${e.status} ${e.bytes} - - ---- 1/1/0/0/0 0/0 {Demo} ${e.request}`,
  ),
  'a load balancer': logOf(
    (e) =>
      `https ${e.iso} app/shop/01 ${e.pick([e.client, '2001:db8::7'])}:50111 10.0.0.5:80 0.001 ${e.ms / 1000} 0.000 ${e.status} 200 90 ${e.bytes} "${e.method} https://shop.test:443${e.path} HTTP/1.1" "Demo/1.0" - - - "Root=${e.id}"`,
  ),
  'nginx’s errors': logOf(
    (e) =>
      `${e.iso.slice(0, 10).replaceAll('-', '/')} ${e.clock} [error] 7#7: *${e.at} ${e.said}, client: ${e.client}, server: shop, request: ${e.request}, host: "shop.test"`,
  ),
  'Apache’s errors': logOf(
    (e) =>
      `[Sun ${e.bsd}.123456 ${e.iso.slice(0, 4)}] [core:error] [pid ${e.bytes}] [client ${e.client}:50111] AH00126: ${e.said}`,
  ),
  'a pasted format with a time in pieces': logOf(
    (e) => `${e.client}|${e.iso.slice(0, 10)} ${e.clock}|${e.request}|${e.status}`,
    {
      options: { logFormat: '%h|%{%Y-%m-%d %H:%M:%S}t|"%r"|%>s' },
    },
  ),
  'a format file': logOf(
    (e) => [
      `<${e.iso.slice(0, 10)}_${e.clock}> ${e.level}${e.pick(['', ` #${e.at}`])} ${e.id}: ${e.said} (${e.ms})`,
      ...(e.ms % 7 ? [] : ['  and more']),
    ],
    {
      options: {
        formatText: JSON.stringify({
          version: 1,
          pattern: String.raw`^<(?<time>[^>]+)> (?<level>\w+)(?: #(?<job>\d+))? (?<id>\S+): (?<message>.*) \((?<duration>\d+)\)$`,
          timeFormat: '%Y-%m-%d_%H:%M:%S',
          multiline: true,
        }),
      },
    },
  ),
  'hundreds of shapes': logOf((e) => {
    const shape = nameOf(700 + e.below(e.at < 100 ? 3 : 600));
    return JSON.stringify({ time: e.iso, level: e.level, [shape]: e.at, msg: e.said });
  }),
};
