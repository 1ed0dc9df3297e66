// The access logs of web and application servers.
import type { KnownLines } from '../known-lines';
import { count, quoted, raw, REST, TEN, word, words } from './pieces';

const listed = (names: string): string =>
  names
    .split(' ')
    .map((name) => `(?<${name}>[^,]*)`)
    .join(', ');

const iis: KnownLines = {
  name: 'iis',
  title: 'IIS log, comma-separated',
  gate: /^[\w.:%-]{1,64}, [^,]{0,200}, \d{1,4}[/.-]\d/,
  pattern: [
    raw`^${listed('client user day clock service server_name server_ip')}, ${count('duration')}, ${count('bytes_received')}, ` +
      raw`${count('bytes')}, ${count('status')}, ${count('win32_status')}, (?<method>[^,]*), (?<path>[^,]*(?:,(?! )[^,]*)*), ?(?<query>.*?),? ?$`,
  ],
  values: { time: '{day} {clock}' },
  durationUnit: 'ms',
  samples: [
    {
      text: '192.0.2.1, SHOP\\ann, 3/21/2026, 9:05:00, W3SVC2, WEB1, 203.0.113.9, 1800, 120, 640, 500, 64, PUT, /cart, id=7,8,',
      expect: {
        time: '2026-03-21T09:05:00.000Z',
        user: 'SHOP\\ann',
        duration: 1800,
        bytes: 640,
        status: 500,
        query: 'id=7,8',
      },
    },
  ],
};

const uwsgi: KnownLines = {
  name: 'uwsgi',
  title: 'uWSGI request log',
  gate: /^(?:\[pid: \d|\{address space usage)/,
  pattern: [
    raw`^(?:\{address space usage: (?<address_space>\d+) [^}]*\} (?:\{rss usage: (?<rss>\d+) [^}]*\} )?)?` +
      raw`\[pid: (?<pid>\d+)\|app: (?<app>-?\d+)\|req: (?<requests>[\d/-]+)\] (?<client>\S*) \((?<user>[^)]*)\) \{[^}]*\} ` +
      raw`\[(?<time>[^\]]+)\] (?<method>\S*) (?<path>\S*) => generated (?<bytes>\d+) bytes in (?<amount>\d+) (?<unit>msecs|micros)` +
      raw`(?: via \w+\(\))? ?\((?<protocol>\S*) (?<status>\d+)\)${REST}`,
  ],
  values: { duration: '{amount}{unit}' },
  samples: [
    {
      text: '[pid: 71|app: 0|req: 3/9] 192.0.2.1 (ann) {34 vars in 600 bytes} [Sun Mar  1 10:00:00 2026] PUT /cart?id=7 => generated 640 bytes in 1800 msecs (HTTP/1.1 500) 2 headers in 80 bytes (1 switches on core 0)',
      expect: {
        time: TEN,
        client: '192.0.2.1',
        user: 'ann',
        path: '/cart',
        bytes: 640,
        duration: 1800,
        status: 500,
      },
    },
    {
      text: '[pid: 71|app: -1|req: -1/10] 192.0.2.2 () {30 vars in 500 bytes} [Sun Mar  1 10:00:00 2026] GET /a.css => generated 90 bytes in 250 micros via sendfile() (HTTP/1.1 200) 3 headers in 99 bytes (0 switches on core 0)',
      expect: { duration: 0.25, status: 200 },
    },
  ],
};

const jira: KnownLines = {
  name: 'jira',
  title: 'Jira access log',
  gate: /^\S{1,64} \d+x\d+x\d+ /,
  pattern: [
    raw`^${words('client request_id user')} \[(?<time>[^\]]+)\] ${quoted('request')} (?<status>\d{3}) ${count('bytes')} ` +
      raw`${count('duration')} ${quoted('referrer')} ${quoted('agent')} ${quoted('session')}${REST}`,
  ],
  types: { session: 'text' },
  durationUnit: 'ms',
  samples: [
    {
      text: '192.0.2.1 600x81x1 ann [01/Mar/2026:10:00:00 +0000] "GET /browse/SHOP-7 HTTP/1.1" 200 640 1800 "-" "Demo" "k3j2"',
      expect: { time: TEN, user: 'ann', bytes: 640, duration: 1800, agent: 'Demo' },
    },
  ],
};

const confluence: KnownLines = {
  name: 'confluence',
  title: 'Confluence access log',
  gate: /^\[\d\d\/\w{3}\/[\d:]{13} [+-]\d{4}\] /,
  pattern: [
    raw`^\[(?<time>[^\]]+)\] (?:(?:-|(?<forwarded>[\da-f.:]+(?:, [\da-f.:]+)*)) )?${word('user')} (?<thread>\S{1,80}-exec-\d+) ` +
      raw`${word('peer')} (?<request>[A-Z]+ \S+ HTTP/[\d.]+) (?<status>\d{3}) (?<duration>\d+)ms ${count('bytes')} ` +
      raw`${word('referrer')} (?<agent>.*)`,
  ],
  values: { client: '{forwarded|peer}', x_forwarded_for: '{forwarded}', remote_address: '{peer}' },
  durationUnit: 'ms',
  samples: [
    {
      text: '[01/Mar/2026:10:00:00 +0000] 192.0.2.1 ann http-nio-8090-exec-2 203.0.113.1 GET /display/SHOP HTTP/1.1 500 1800ms 640 - Demo One',
      expect: {
        time: TEN,
        client: '192.0.2.1',
        user: 'ann',
        status: 500,
        duration: 1800,
        bytes: 640,
        agent: 'Demo One',
      },
    },
    {
      text: '[01/Mar/2026:10:00:00 +0000] - http-nio-8090-exec-3 192.0.2.2 GET /status HTTP/1.1 200 2ms - - Demo',
      expect: { client: '192.0.2.2', user: null, bytes: null },
    },
  ],
};

const BAR = raw` \| `;

const bitbucket: KnownLines = {
  name: 'bitbucket',
  title: 'Bitbucket access log',
  gate: /^[\w.:,]{1,200} \| \w{3,5} \| [io][@*]/,
  pattern: [
    raw`^${words('client scheme request_id', BAR)}${BAR}(?<user>[^|]*[^| ])${BAR}(?<time>[\d-]+ [\d:,]+)${BAR}` +
      raw`(?:${quoted('request')}|(?<message>[^|]*[^| ]))${BAR}(?:(?:${quoted('referrer')} )?${quoted('agent')}|-)${BAR}` +
      raw`(?:(?:(?<status>\d{3})|(?<exit_code>\d+|-))${BAR}${count('bytes_read')}${BAR}${count('bytes')}${BAR})?` +
      raw`(?<labels>[^|]*[^| ])${BAR}(?:${count('duration')}${BAR})?${word('session')} \| ?(?<rest_of_line>.+)?$`,
  ],
  types: { session: 'text' },
  durationUnit: 'ms',
  samples: [
    {
      text: '192.0.2.1 | https | o@K3x600x81x0 | ann | 2026-03-01 10:00:00,000 | "GET /projects HTTP/1.1" | "" "Demo" | 503 | 0 | 640 | - | 1800 | k3j2 |',
      expect: { time: TEN, user: 'ann', path: '/projects', status: 503, bytes: 640, duration: 1800 },
    },
    {
      text: `192.0.2.2 | ssh | i@K3x600x82x0 | bob | 2026-03-01 10:00:00,000 | SSH - git-upload-pack '/shop.git' | "SSH-2.0-Demo" | - | - | k3j3 |`,
      expect: { status: null, duration: null, agent: 'SSH-2.0-Demo' },
    },
  ],
};

export const SERVERS = [iis, uwsgi, jira, confluence, bitbucket];
