// Frameworks and platforms whose lines have no time, or a number that only they can explain.
import type { KnownLines } from '../known-lines';
import { count, raw, TEN, word } from './pieces';

const RAILS_TAGS = raw`(?:(?<tags>\[[^\]]{1,80}\](?: \[[^\]]{1,80}\]){0,4}) )?`;
const RAILS_START = raw`^(?:\[[^\]]{1,80}\] ){0,5}(?:Started [A-Z]+ "|Processing by |Completed \d{3} |ActionController::RoutingError )`;

// Requests that are served at once mix their lines, so a response is not joined to the request above it.
const rails: KnownLines = {
  name: 'rails',
  title: 'Rails log',
  gate: new RegExp(RAILS_START),
  multiline: { start: raw`${RAILS_START}|^\{"|^\S.{0,80}\d\d:\d\d:\d\d` },
  pattern: [
    raw`^${RAILS_TAGS}(?<message>Started (?<method>[A-Z]+) "(?<path>[^"]*)"(?: \[WebSocket\])? for ${word('client')} at (?<time>[^\n]+))`,
    raw`^${RAILS_TAGS}(?<message>Processing by (?<action>[\w:]+#\w+) as [^\n]*)`,
    raw`^${RAILS_TAGS}(?<message>Completed (?<status>\d{3}) [A-Za-z' -]{0,40}in (?<duration>[\d.]+)ms[^\n]*)`,
    {
      match: raw`^${RAILS_TAGS}(?<message>ActionController::RoutingError [^\n]*)`,
      values: { level: 'error' },
    },
  ],
  durationUnit: 'ms',
  samples: [
    {
      text: 'Started PUT "/cart?id=7" for 192.0.2.1 at 2026-03-01 11:00:00 +0100',
      expect: { time: TEN, method: 'PUT', path: '/cart', client: '192.0.2.1' },
    },
    {
      text: 'Processing by CartsController#update as HTML\n  Cart Load (0.4ms)  SELECT 1',
      expect: { action: 'CartsController#update', duration: null },
    },
    {
      text: '[a1] Completed 500 Internal Server Error in 1800ms (ActiveRecord: 2.0ms)',
      expect: { status: 500, duration: 1800 },
    },
  ],
};

const MORGAN_REQUEST = raw`(?<method>[A-Z]{3,9}) (?<path>/\S*)`;
const MORGAN_DURATION = raw`(?<duration>[\d.]+|-) ms`;

const morgan: KnownLines = {
  name: 'morgan',
  title: 'morgan request log',
  gate: /^(?:[\da-f.:]{3,45} \S{1,100} )?[A-Z]{3,9} \//,
  pattern: [
    raw`^${MORGAN_REQUEST} (?<status>\d{3}|-) ${MORGAN_DURATION} - ${count('bytes')}$`,
    raw`^${MORGAN_REQUEST} (?<status>\d{3}|-) ${count('bytes')} - ${MORGAN_DURATION}$`,
    raw`^${word('client')} ${word('user')} ${MORGAN_REQUEST} (?<protocol>HTTP/[\d.]+) (?<status>\d{3}|-) ${count('bytes')} - ${MORGAN_DURATION}$`,
  ],
  durationUnit: 'ms',
  samples: [
    { text: 'PUT /cart?id=7 500 1800.250 ms - 404', expect: { status: 500, duration: 1800.25, bytes: 404 } },
    { text: 'GET /cart - - ms - -', expect: { path: '/cart', status: null, duration: null } },
    { text: 'GET /cart 200 503 - 1.500 ms', expect: { status: 200, duration: 1.5, bytes: 503 } },
    {
      text: '::1 ann GET /cart HTTP/1.1 304 - - 1.500 ms',
      expect: { client: '::1', user: 'ann', status: 304 },
    },
  ],
};

// The layouts with a time need no declaration.
const logcat: KnownLines = {
  name: 'logcat',
  title: 'Android logcat',
  gate: /^[VDIWEF](?:\/(?!O\b)[\w.$-]|\( *\d)/,
  header: '^-{9} (?:beginning of|switch to) ',
  pattern: [
    raw`^(?<level>\w)/(?<tag>[^:(]{0,80}[^:( ]) {0,30}\( *(?<pid>\d+)\):(?: (?<message>.*))?$`,
    raw`^(?<level>\w)/(?<tag>[\w.$-]{2,80}) {0,8}: (?<message>.*)`,
    raw`^(?<level>\w)\( *(?<pid>\d+): *(?<thread>\w+)\) (?<message>.*)`,
    raw`^(?<level>\w)\( *(?<pid>\d+)\) (?<message>.*)  \((?<tag>[^()]{1,80})\)$`,
  ],
  samples: [
    {
      text: 'E/Cart    (  710): save failed',
      expect: { level: 'error', tag: 'Cart', pid: 710, message: 'save failed' },
    },
    { text: 'W/CartStore: slow disk', expect: { level: 'warn', tag: 'CartStore' } },
    { text: 'I(  710:  712) saved', expect: { level: 'info', thread: 712 } },
    {
      text: 'D(  710) opened (twice)  (Cart)',
      expect: { level: 'debug', tag: 'Cart', message: 'opened (twice)' },
    },
  ],
};

const mongo: KnownLines = {
  name: 'mongodb',
  title: 'MongoDB log, before 4.4',
  gate: /^\d{4}-[\d:.T+Z-]{19,25} [DIWEF]\d? +[A-Z_-]+ +\[/,
  multiline: { start: raw`^\S` },
  pattern: [
    raw`^${word('time')} (?<level>[A-Z])\d? +${word('component')} +\[(?<context>[^\]]*)\] ?(?<message>.*?(?: (?<duration>\d+)ms)?)$`,
  ],
  durationUnit: 'ms',
  samples: [
    {
      text: '2026-03-01T11:00:00.000+0100 I  COMMAND  [conn7] command shop.carts command: find { maxTimeMS: 9000 } reslen:640 1800ms',
      expect: { time: TEN, level: 'info', component: 'COMMAND', duration: 1800 },
    },
  ],
};

export const APPLICATIONS = [rails, morgan, logcat, mongo];
