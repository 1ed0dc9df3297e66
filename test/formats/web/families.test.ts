import { describe, expect, it } from 'vitest';
import { combined } from '../../../formats/web/access';
import { alb, elb } from '../../../formats/web/aws';
import { logFormat } from '../../../formats/web/log-format';
import { w3c } from '../../../formats/web/w3c';
import { AT, read, TEN } from './read';

const REST = `${AT} "GET /cart HTTP/1.1" 200 640 "-" "Demo/1.0"`;
const LINE = `192.0.2.1 - - ${REST}`;
const ROW = '2026-03-01 10:00:00';
const IIS = `${ROW} 10.0.0.5 GET /cart - 443 - 192.0.2.1 Demo/1.0 - 404 0 2 31`;
const notesOf = (row) => row.notes?.map(({ key }) => key) ?? [];

describe.each([
  ['what it learnt', (lines: string[]) => read(w3c, lines)],
  ['its context alone', (lines: string[]) => read(w3c, lines, {}, w3c.learn([]))],
])('the W3C reader, from %s,', (_, rowsOf) => {
  it('reads columns with commas between them', () => {
    const names = 'DateTime,UrlStem,ClientIpAddress,HttpStatus,Note,TotalRequestTime';
    expect(
      rowsOf([`#Fields: ${names}`, names, `${TEN},/owa,192.0.2.1,503,"a, b",75`, `${TEN},/owa,192.0.2.1,50`]),
    ).toMatchObject([
      {
        time: TEN,
        path: '/owa',
        client: '192.0.2.1',
        status: 503,
        Note: 'a, b',
        duration: 75,
        repaired: false,
      },
      { time: TEN, status: null, repaired: true },
    ]);
  });

  it('reads Zeek’s logs, one after another', () => {
    const lines = [
      '#fields ts id.orig_h id.resp_h uri user_agent response_body_len status_code tags',
      '1772359200.000000 192.0.2.1 10.0.0.5 /a?b=1 (empty) 640 500 (empty)',
      '#close 2026-03-01-11-00-00',
      '#fields ts id.orig_h id.resp_h proto duration query',
      '1772359200.000000 192.0.2.1 10.0.0.5 udp 0.25 shop.test',
    ];
    expect(rowsOf(lines.map((line) => line.replaceAll(' ', '\t')))).toMatchObject([
      {
        time: TEN,
        client: '192.0.2.1',
        path: '/a',
        query: 'b=1',
        agent: null,
        bytes: 640,
        status: 500,
        tags: null,
      },
      { duration: 250, query: null, _query: 'shop.test', protocol: null },
    ]);
  });

  it('knows the names of other servers, and their seconds', () =>
    expect(
      rowsOf([
        '#Fields: date time cs-ip cs-uri-path cs-user-agent cs-bytes time-taken',
        `${ROW} 192.0.2.1 /a Demo 9 0.5`,
      ]),
    ).toMatchObject([{ client: '192.0.2.1', path: '/a', agent: 'Demo', bytes: null, duration: 500 }]));

  it('takes a status of 0 as it stands', () =>
    expect(rowsOf(['#Fields: date time cs-method sc-status', `${ROW} HELO 0`])).toMatchObject([
      { status: 0, repaired: false },
    ]));

  it('reads a row by the earlier header that it fits', () => {
    const [short, long] = ['time-taken', 'sc-bytes time-taken'].map(
      (end) => `#Fields: date time sc-status ${end}`,
    );
    const [row] = rowsOf([short, long, `${ROW} 200 75`]);
    expect(row).toMatchObject({ bytes: null, duration: 75 });
    expect(notesOf(row)).toEqual(['repair a row that fits an earlier #Fields line']);
  });
});

describe('IIS rows without a header', () => {
  it('may have custom columns, but no number that could be a standard one', () => {
    expect(read(w3c, [`${IIS} - TLS`, `${IIS} 203.0.113.9,+10.0.0.1 TLS`])).toMatchObject([
      { status: 404, duration: 31, repaired: false },
      { client: '192.0.2.1', 'X-Forwarded-For': '203.0.113.9,+10.0.0.1', extra2: 'TLS' },
    ]);
    expect(read(w3c, [`${IIS} 75`])).toEqual([null]);
  });
});

describe('an access line', () => {
  it.each([
    'access.log:',
    'logs/access.log.1:17:',
    '17:',
    'access.log-17-',
    `${TEN} `,
    `${ROW} `,
    `${TEN} stdout F `,
    'stdout F ',
    '[job] ',
    'web-1 | ',
    'web-1  | ',
    'build\tRun tests\t',
    'build\t',
    'INFO ',
    `[${TEN}] `,
  ])('is refused after %j', (prefix) => {
    expect(read(combined, [prefix + LINE, prefix + LINE])).toEqual([null, null]);
  });

  it.each([
    `access.log:shop.test:443 ${LINE}`,
    `access.log:2001:db8::1 - - ${REST}`,
    `shop.test - [${TEN}] "GET /a HTTP/1.1" 200 0 640 "-" "Demo/1.0"`,
    `a b c [${TEN}] "GET /a HTTP/1.1" 200 - 0 640 31 30 "-" "Demo/1.0"`,
    LINE.replace('200', '200 200'),
  ])('is not seen in %s', (line) => expect(read(combined, [line])).toEqual([null]));

  it('may end in a duration with its unit as a word, which may change from line to line', () => {
    const durations = (...tails: string[]) =>
      read(
        combined,
        tails.map((tail) => `${LINE} ${tail}`),
      ).map((row) => row?.duration);
    expect(durations('- ms', '7.5 ms', '12 ms')).toEqual([null, 7.5, 12]);
    expect(durations('750 ms', '1.5 s', '250µs')).toEqual([750, 1500, 0.25]);
    expect(durations('rt=2 s')).toEqual([2000]);
  });

  it('may have a quoted list before the peer, or its time first', () => {
    const timeFirst = (places: string) => REST.replace('] ', `] ${places} `);
    const lines = [
      `"203.0.113.9, 10.0.0.1" ${LINE}`,
      `"-" ${LINE}`,
      timeFirst('shop.test 192.0.2.1 - ann'),
      timeFirst('shop.test 192.0.2.1'),
    ];
    expect(read(combined, lines)).toMatchObject([
      { client: '203.0.113.9', peer: '192.0.2.1', host: null },
      { client: '192.0.2.1', host: null },
      { client: '192.0.2.1', host: 'shop.test', user: 'ann' },
      { client: '192.0.2.1', host: 'shop.test' },
    ]);
  });

  it('is in doubt where its tail is new, and its unit a guess', () => {
    const rows = read(combined, [`${LINE} 4800`, `${LINE} 48 ms`], {}, combined.learn([LINE]));
    expect(rows.map(notesOf)).toEqual([[expect.stringMatching(/^doubt .* a guess$/)], []]);
  });

  it('may have a space in a decoded path', () =>
    expect(read(logFormat, ['"GET /a b c?d HTTP/2.0" 200'], {}, '"%m %U%q %H" %>s')).toMatchObject([
      { path: '/a b c', query: 'd', protocol: 'HTTP/2.0' },
    ]));
});

it('reads both kinds of load balancer in one file', () => {
  const lines = [alb, elb].map(({ samples }) => samples[0].trim());
  for (const format of [alb, elb])
    expect(read(format, lines)).toMatchObject([{ status: 200 }, { status: 200 }]);
});
