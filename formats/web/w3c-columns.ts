// What each W3C column means, and what it can hold. The second is all that repair has to go on.
import { meaningOf } from '../../core/fields/key-names';
import { W3C_NAMES } from '../../core/fields/names';
import { ADDRESS, ADDRESS_LIST, DOMAIN } from './addresses';

/** Tests are data, so that a Spark cluster can run them too. */
export type Test = RegExp | { all: Test[] } | { none: Test[] };

export function passes(test: Test, value: string): boolean {
  if (test instanceof RegExp) return test.test(value);
  return 'all' in test
    ? test.all.every((part) => passes(part, value))
    : !test.none.some((part) => passes(part, value));
}

export interface Kind {
  /** Whether the column can hold the value at all. */
  valid?: RegExp;
  /** Whether the value is what one expects there. */
  usual?: Test;
  /** For a column that may hold spaces: whether a word is expected after one. */
  usualAfterSpace?: Test;
}

export type ColumnField =
  | 'date'
  | 'clock'
  | 'client'
  | 'user'
  | 'host'
  | 'method'
  | 'path'
  | 'target'
  | 'query'
  | 'protocol'
  | 'status'
  | 'bytes'
  | 'duration'
  | 'referrer'
  | 'agent';

export interface Column {
  name: string;
  /** Null for a column that is kept under its own name. */
  field: ColumnField | null;
  kind: Kind;
}

const all = (...tests: Test[]): Test => ({ all: tests });
const none = (...tests: Test[]): Test => ({ none: tests });
const any = (...tests: Test[]): Test => none(none(...tests));

const WHOLE = /^\d+$/;
const URL = /^[a-z][a-z\d+.-]*:\/\//i;
const PAIR = /^[\w.%$~-]+=/;
const PROTOCOL = /^HTTP\/\d/;
const PATH = /^\//;
const WORD = none(WHOLE, PATH, ADDRESS, URL);
const NAME = all(WORD, none(/[/=(;]/));
const END_OF_PATH = all(none(/[=:&]/), /\/|\.\w{2,4}$/);
const ANY_WORD = all();
const whole: Kind = { valid: /^-?\d+$/ };

const KINDS: Record<ColumnField, Kind> = {
  date: { valid: /^\d{4}-\d\d-\d\d$/ },
  clock: { valid: /^\d\d?:\d\d(?::\d\d(?:\.\d+)?)?$/ },
  client: { valid: /^(?:[\w.:%-]+(?:,|$)|\[[\w.:%]+\])/, usual: any(ADDRESS_LIST, DOMAIN) },
  user: { usual: NAME, usualAfterSpace: NAME },
  host: { usual: any(DOMAIN, ADDRESS, /^[a-z][\w-]*(?::\d+)?$/i) },
  method: { valid: /^(?!\d+$)[^/.]+$/, usual: /^[A-Z][A-Z_-]+$/ },
  path: { usual: PATH, usualAfterSpace: none(/=/, WHOLE) },
  target: { usual: any(PATH, URL), usualAfterSpace: ANY_WORD },
  query: { usual: any(PAIR, all(WORD, none(END_OF_PATH))), usualAfterSpace: none(END_OF_PATH) },
  protocol: { usual: PROTOCOL },
  status: { valid: /^\d{3}$/, usual: /^(?!443)[0-5]/ },
  bytes: { valid: /^(?:\d{1,15}|-1)$/ },
  duration: { valid: /^(?:\d+\.?\d*|\.\d+|-1)$/, usual: /^[^.]+$|\.\d/ },
  referrer: { usual: URL, usualAfterSpace: none(DOMAIN, WHOLE) },
  agent: { usual: all(WORD, none(PAIR, PROTOCOL, DOMAIN)), usualAfterSpace: none(PAIR, URL) },
};

const OTHER_KINDS: [RegExp, Kind][] = [
  [/^date\b/, KINDS.date],
  [/^time(?:-local|-utc)?$/, KINDS.clock],
  [/-ip$/, { usual: ADDRESS }],
  [/-port$/, { ...whole, usual: /^(?:\d\d|44[34]|\d{4,5})$/ }],
  [/^sc-substatus$/, { ...whole, usual: /^\d\d?$/ }],
  [/bytes$|-status$|^s-siteid$|^streamid/, whole],
  [/^cs\(cookie\)$/, { usual: PAIR, usualAfterSpace: /=/ }],
  [/^s-(?:sitename|computername|queuename)$/, { usual: NAME }],
  [/^s-reason$/, { usual: /^[A-Z][\w/]+$/ }],
  [/forwarded-for/, { usual: ADDRESS_LIST, usualAfterSpace: ADDRESS_LIST }],
];
const ANYTHING: Kind = { usualAfterSpace: ANY_WORD };

/** Each field's column names. The first that a log has takes the field; the others keep their names. */
const SOURCES: [ColumnField, string[]][] = [
  ['date', ['date', 'date-utc', 'date-local']],
  ['clock', ['time', 'time-utc', 'time-local']],
  ['path', ['cs-uri-stem']],
  ['target', ['cs-uri']],
  ['bytes', ['sc-bytes', 'bytes']],
  ...(
    [
      'client',
      'user',
      'host',
      'method',
      'query',
      'protocol',
      'status',
      'duration',
      'referrer',
      'agent',
    ] as const
  ).map((field): [ColumnField, string[]] => [
    field,
    [...W3C_NAMES].filter(([, known]) => known === field).map(([name]) => name),
  ]),
];

/** What a client sent, and what the server answered, under the names that servers other than IIS give them. */
const OTHER_NAMES: [direction: RegExp, ColumnField[]][] = [
  [/^cs?[-(]/, ['client', 'user', 'host', 'method', 'path', 'query', 'referrer', 'agent']],
  [/^sc-/, ['status', 'bytes']],
  [/^(?:x-)?(?=client|remote|user.?agent)/, ['client', 'agent']],
];

/** Keeps a hostile header from costing its length squared. */
const MAX_NAMED = 256;

function fieldOfOtherName(name: string): ColumnField | undefined {
  const [direction, fields] = OTHER_NAMES.find(([start]) => start.test(name)) ?? [];
  const slot = direction && (meaningOf(name) ?? meaningOf(name.replace(direction, '')))?.slot;
  return fields?.find((field) => field === slot);
}

let latest: { fields: string; columns: Column[] } | null = null;

/** The columns of a `#Fields` list. They must not be changed: one file after another has the same. */
export function columnsOf(fields: string): Column[] {
  if (latest?.fields !== fields) latest = { fields, columns: nameColumns(fields) };
  return latest.columns;
}

function nameColumns(fields: string): Column[] {
  const names = fields.split(' ');
  const lower = names.map((name) => name.toLowerCase());
  const columns = names.map((name, at): Column => {
    const kind = OTHER_KINDS.find(([pattern]) => pattern.test(lower[at]))?.[1] ?? ANYTHING;
    return { name, field: null, kind };
  });
  for (const [field, sources] of SOURCES) {
    const source = sources.find((name) => lower.includes(name));
    if (!source || (field === 'target' && lower.includes('cs-uri-stem'))) continue;
    Object.assign(columns[lower.indexOf(source)], { field, kind: KINDS[field] });
  }
  for (const [at, column] of columns.entries()) {
    const field = column.field || at >= MAX_NAMED ? undefined : fieldOfOtherName(lower[at]);
    const rival = field === 'path' ? 'target' : field;
    if (field && !columns.some((other) => other.field === field || other.field === rival))
      Object.assign(column, { field, kind: KINDS[field] });
  }
  // A date makes no time without a clock.
  if (!columns.some(({ field }) => field === 'clock')) {
    for (const column of columns) if (column.field === 'date') column.field = null;
  }
  return columns;
}

export const isMissing = (value: string): boolean => value === '-' || value === '';

export const canHold = ({ kind }: Column, value: string): boolean =>
  kind.valid === undefined || isMissing(value) || kind.valid.test(value);
