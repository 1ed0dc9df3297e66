import { distance } from 'fastest-levenshtein';

/** A field's value. `time` is milliseconds since 1970; an integer too large for a double is a string. */
export type Value = string | number | boolean | null;

/** How a field is compared and shown. A log's own columns are `any`: text or numbers, value by value. */
export type FieldType =
  'time' | 'level' | 'status' | 'bytes' | 'duration' | 'number' | 'flag' | 'text' | 'any';

/** From least to most severe. */
export const LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal'] as const;
export type Level = (typeof LEVELS)[number];

export const PARSE_STATES = ['ok', 'repaired', 'unparsed'] as const;
export type ParseState = (typeof PARSE_STATES)[number];

/** The fields that mean the same in every log, in the order they are shown and exported. */
export const STANDARD_FIELDS: ReadonlyMap<string, FieldType> = new Map([
  ['time', 'time'],
  ['level', 'level'],
  ['client', 'text'],
  ['user', 'text'],
  ['host', 'text'],
  ['method', 'text'],
  ['path', 'text'],
  ['query', 'text'],
  ['route', 'text'],
  ['protocol', 'text'],
  ['status', 'status'],
  ['bytes', 'bytes'],
  ['duration', 'duration'],
  ['referrer', 'text'],
  ['agent', 'text'],
  ['message', 'text'],
  ['error', 'flag'],
  ['parse', 'text'],
  ['file', 'text'],
  ['line', 'number'],
]);

/** Worked out from `agent` when asked for. A log's own column of the same name takes their place. */
export const AGENT_FIELDS: readonly string[] = ['browser', 'os', 'bot'];

export const TIME_UNITS = ['minute', 'hour', 'day'] as const;
export type TimeUnit = (typeof TIME_UNITS)[number];
export const isTimeUnit = (name: string): name is TimeUnit =>
  (TIME_UNITS as readonly string[]).includes(name);

/** W3C column names, in lower case, that work wherever their field does. */
export const W3C_NAMES: ReadonlyMap<string, string> = new Map([
  ['c-ip', 'client'],
  ['cs-username', 'user'],
  ['cs-host', 'host'],
  ['cs(host)', 'host'],
  ['cs-method', 'method'],
  ['cs-uri-stem', 'path'],
  ['cs-uri', 'path'],
  ['cs-uri-query', 'query'],
  ['cs-version', 'protocol'],
  ['cs-protocol-version', 'protocol'],
  ['sc-status', 'status'],
  ['sc-bytes', 'bytes'],
  ['time-taken', 'duration'],
  ['timetakenms', 'duration'],
  ['cs(referer)', 'referrer'],
  ['cs(referrer)', 'referrer'],
  ['cs(user-agent)', 'agent'],
]);

export const fieldType = (field: string): FieldType => STANDARD_FIELDS.get(field) ?? 'any';

const everyName = (logFields: readonly string[]): string[] => [
  ...STANDARD_FIELDS.keys(),
  ...logFields,
  ...AGENT_FIELDS,
  'pattern',
];

/** The field that a typed name stands for, given the fields of the log, or null. Exact spelling wins. */
export function resolveField(
  name: string,
  logFields: readonly string[],
  aliases: Record<string, string> = {},
): string | null {
  const names = everyName(logFields);
  if (names.includes(name)) return name;
  if (Object.hasOwn(aliases, name)) return aliases[name];
  const lower = name.toLowerCase();
  return names.find((known) => known.toLowerCase() === lower) ?? W3C_NAMES.get(lower) ?? null;
}

export function nearestName(name: string, names: readonly string[]): string {
  const cost = (known: string): number =>
    distance(name.toLowerCase(), known.toLowerCase()) + (known[0] === name[0] ? 0 : 0.5);
  return names.reduce((best, known) => (cost(known) < cost(best) ? known : best));
}

export function unknownFieldMessage(name: string, logFields: readonly string[]): string {
  const nearest = nearestName(name, [...everyName(logFields), ...W3C_NAMES.keys()]);
  return `There is no field "${name}". Did you mean "${nearest}"?`;
}

export const isError = (status: number | null, level: Level | null): boolean =>
  (status !== null && status >= 400) || level === 'error' || level === 'fatal';

const ID_SEGMENT = /(?<=^|\/)(?:\d+|[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|[\da-f]{16,})(?=\/|$)/gi;

/** The path with each numeric, UUID or long (16 digits or more) hex segment replaced by `:id`. */
export const routeOf = (path: string): string => path.replace(ID_SEGMENT, ':id');
