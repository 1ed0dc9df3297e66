// Databases, and Microsoft's tools for managing computers.
import type { KnownLines } from '../known-lines';
import { raw, TEN } from './pieces';

const MYSQL_START = '^# (?:Time|User@Host): ';
/** MariaDB and Percona add lines of their own. */
const COMMENTS = raw`(?:#[^\n]*\n){0,40}?`;

const mysqlSlow: KnownLines = {
  name: 'mysql-slow',
  title: 'MySQL or MariaDB slow log',
  gate: new RegExp(MYSQL_START),
  header: raw`^(?:\S[^,]{0,200}, Version: .{1,200} started with:$|(?:Tcp|TCP) [Pp]ort: \d|Time\s+Id\s+Command\s+Argument)`,
  multiline: { start: MYSQL_START, unlessAfter: '^# Time: ' },
  // Before 5.7, "# Time" is local, and written only when the second changes. The statement's own timestamp is neither.
  pattern: [
    raw`^(?:# Time: (?:(?<iso>\d{4}-\S+)|(?<local>[^\n]+))\n)?` +
      raw`# User@Host: (?<user>[^[\n]*)\[[^\]\n]*\] @ (?<name>[^\s[]*) ?\[(?<address>[^\]\n]+)?\](?: +Id: +(?<thread_id>\d+))?[^\n]*\n` +
      raw`${COMMENTS}# Query_time: (?<duration>[\d.]+) +Lock_time: (?<lock_time>[\d.]+) +Rows_sent: (?<rows_sent>\d+) +` +
      raw`Rows_examined: (?<rows_examined>\d+)[^\n]*(?:\n#(?! administrator)[^\n]*){0,200}(?:\nuse (?<database>[^;\n]+);)?` +
      raw`(?:\nSET (?:\w+=\d+,){0,2}timestamp=(?<epoch>[\d.]+);)?(?:\n(?<message>.*))?`,
  ],
  values: { time: '{iso|epoch|local}', client: '{address|name}' },
  durationUnit: 's',
  samples: [
    {
      text: `# Time: ${TEN}\n# User@Host: ann[ann] @ web1 [192.0.2.1]  Id:     8\n# Query_time: 1.800000  Lock_time: 0.000020 Rows_sent: 3  Rows_examined: 5000\nuse shop;\nSET timestamp=1772359198;\nSELECT *\nFROM carts;`,
      expect: {
        time: TEN,
        user: 'ann',
        client: '192.0.2.1',
        duration: 1800,
        database: 'shop',
        message: 'SELECT *\nFROM carts;',
      },
    },
    {
      text: '# User@Host: root[root] @ localhost []\n# Thread_id: 9  Schema: shop  QC_hit: No\n# Query_time: 12.000000  Lock_time: 0.000000  Rows_sent: 0  Rows_examined: 7\n# Rows_affected: 7  Bytes_sent: 52\nSET timestamp=1772359200;\nDELETE FROM carts;',
      expect: {
        time: TEN,
        client: 'localhost',
        duration: 12000,
        rows_examined: 7,
        message: 'DELETE FROM carts;',
      },
    },
  ],
};

const POSTGRES_START = raw`^\d{4}-\d\d-\d\d [\d:.]{8,12} [\w+-]{1,6},`;
const CSV_TEXT = '[^"]*(?:""[^"]*)*';
const csvText = (name: string): string => `(?:"(?<${name}>${CSV_TEXT})")?`;

const postgresCsv: KnownLines = {
  name: 'postgres-csv',
  title: 'PostgreSQL CSV log',
  gate: new RegExp(POSTGRES_START),
  multiline: { start: POSTGRES_START },
  pattern: [
    raw`^(?<time>[^,]+),${csvText('user')},${csvText('database')},(?<pid>\d*),(?:"\[local\]"|${csvText('client')}),(?<session>[\da-f]+\.[\da-f]+),` +
      raw`\d+,${csvText('command')},[^,]*,[^,]*,(?<transaction>\d*),(?<level>[A-Z]+)\d?,(?<sqlstate>\w{5}),` +
      raw`"(?<message>(?:duration: (?<duration>[\d.]+) ms)?${CSV_TEXT})",${csvText('detail')},${csvText('hint')},` +
      raw`${csvText('internal_query')},\d*,${csvText('context')},${csvText('statement')},(?<rest_of_line>[^\n]*)`,
  ],
  types: {
    message: 'doubled-quotes',
    detail: 'doubled-quotes',
    context: 'doubled-quotes',
    statement: 'doubled-quotes',
    sqlstate: 'text',
    session: 'text',
  },
  durationUnit: 'ms',
  samples: [
    {
      text: '2026-03-01 10:00:00.000 UTC,"ann","shop",71,"192.0.2.1:4100",69a40e20.47,3,"SELECT",2026-03-01 09:59:00 UTC,3/9,0,LOG,00000,"duration: 1800.250 ms  statement: SELECT *\nFROM ""Carts""",,,,,,,,,"psql"',
      expect: {
        time: TEN,
        level: 'info',
        client: '192.0.2.1',
        duration: 1800.25,
        message: 'duration: 1800.250 ms  statement: SELECT *\nFROM "Carts"',
      },
    },
    {
      text: '2026-03-01 11:00:00.000 CET,"ann","shop",71,"[local]",69a40e20.47,4,"SELECT",2026-03-01 10:59:00 CET,3/10,0,ERROR,22012,"division by zero",,,,,,"SELECT 1/0",,,"psql"',
      expect: { time: TEN, level: 'error', client: null, sqlstate: '22012', statement: 'SELECT 1/0' },
    },
  ],
};

const CLOCK_AND_BIAS = raw`(?<clock>\d\d?:\d\d:\d\d(?:\.\d+)?)(?<bias>(?:\+-|[+-])\d{1,3})?`;
const attribute = (name: string, group = name): string => `(?: ${name}="(?<${group}>[^"]*)")?`;
const DATE = raw`(?<month>\d\d?)-(?<day>\d\d?)-(?<year>\d{4})`;

const cmTrace: KnownLines = {
  name: 'cmtrace',
  title: 'CMTrace log',
  gate: /^<!\[LOG\[/,
  multiline: { start: raw`^<!\[LOG\[`, end: raw`\]LOG\]!><` },
  pattern: [
    raw`^<!\[LOG\[(?<message>.*?)\]LOG\]!><time="${CLOCK_AND_BIAS}" date="${DATE}"${attribute('component')}` +
      `${attribute('context')}${attribute('type', 'level')}${attribute('thread')}${attribute('file', 'source')} ?>`,
  ],
  values: { time: '{year}-{month}-{day} {clock}{bias}' },
  types: { bias: 'utc-bias' },
  levels: { 0: 'info', 1: 'info', 2: 'warn', 3: 'error' },
  samples: [
    {
      text: '<![LOG[Setup failed:\nno room]LOG]!><time="02:00:00.000+480" date="03-01-2026" component="Setup" context="" type="3" thread="71" file="setup.cpp:40">',
      expect: { time: TEN, level: 'error', message: 'Setup failed:\nno room', component: 'Setup' },
    },
    {
      text: '<![LOG[Retrying]LOG]!><time="15:30:00.000-330" date="03-01-2026" component="Setup" context="" type="2" thread="71" file="">',
      expect: { time: TEN, level: 'warn' },
    },
    {
      text: '<![LOG[Done]LOG]!><time="10:00:00.0001234" date="3-1-2026" component="Agent" context="" type="1" thread="7" file="">',
      expect: { time: TEN, level: 'info' },
    },
  ],
};

const siteServer: KnownLines = {
  name: 'sccm',
  title: 'Configuration Manager server log',
  // Only the end of a line gives it away.
  gate: /\$\$</,
  pattern: [
    raw`^(?<message>(?:~?(?<level>ERROR|Error|WARNING|Warning)\b)?.*?) {0,2}\$\$<(?<component>[^<>]*)><${DATE} ${CLOCK_AND_BIAS}>` +
      raw`<thread=(?<thread>\d+)[^<>]*>\s*$`,
  ],
  values: { time: '{year}-{month}-{day} {clock}{bias}' },
  types: { bias: 'utc-bias' },
  samples: [
    {
      text: 'ERROR: sync failed  $$<SMS_SYNC><03-01-2026 11:00:00.000-60><thread=710 (0x2C6)>',
      expect: { time: TEN, level: 'error', message: 'ERROR: sync failed', component: 'SMS_SYNC' },
    },
  ],
};

export const SYSTEMS = [mysqlSlow, postgresCsv, cmTrace, siteServer];
