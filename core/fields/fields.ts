// Every field that means the same in all logs. The rest of Sluice learns of fields from this list.
import { agentTraits, loadAgentLibraries, LONGEST_AGENT } from './agents';
import { routeOf } from './route';

/** A field's value. `time` is milliseconds since 1970; an integer too large for a double is a string. */
export type Value = string | number | boolean | null;

/** How a field is compared and shown. A log's own columns are `any`: text or numbers, value by value. */
export type FieldType =
  'time' | 'level' | 'status' | 'bytes' | 'duration' | 'number' | 'flag' | 'text' | 'any';

export const PARSE_STATES = ['ok', 'repaired', 'unparsed'] as const;
export type ParseState = (typeof PARSE_STATES)[number];

/** How a field is worked out from a text field. It runs once for each distinct value of that. */
export interface Derivation {
  from: string;
  derive(text: string): Value;
  /** Awaited before the first `derive`, so that a library is loaded only when it is needed. */
  load?(): Promise<void>;
  /** Only this many characters count. */
  longest?: number;
}

export interface Field {
  name: string;
  type: FieldType;
  /** `log`: a reader gives it, in `Entry`. `row`: every row has it. `entry`: it is made of several fields. */
  source: 'log' | 'row' | 'entry' | Derivation;
  /** Shards hold it. Any other is read from the text again, or derived, when it is asked for. */
  indexed?: boolean;
  /** It is exported only when named, and a file's own column of the name takes its place in that file. */
  optional?: boolean;
  /** Names that work for it in any log, in lower case: those of W3C. For the keys of logs, see key-names.ts. */
  otherNames?: string[];
  /** Its heading, where that is not the name with a capital. */
  title?: string;
}

const ofAgent = (trait: 'browser' | 'os' | 'bot'): Derivation => ({
  from: 'agent',
  derive: (agent) => agentTraits(agent)[trait],
  load: loadAgentLibraries,
  longest: LONGEST_AGENT,
});

/** In the order they are shown and exported. */
export const FIELDS: readonly Field[] = [
  { name: 'time', type: 'time', source: 'log', indexed: true },
  { name: 'level', type: 'level', source: 'log', indexed: true },
  { name: 'client', type: 'text', source: 'log', indexed: true, otherNames: ['c-ip'] },
  { name: 'user', type: 'text', source: 'log', otherNames: ['cs-username'] },
  { name: 'host', type: 'text', source: 'log', otherNames: ['cs-host', 'cs(host)'] },
  { name: 'method', type: 'text', source: 'log', indexed: true, otherNames: ['cs-method'] },
  { name: 'path', type: 'text', source: 'log', indexed: true, otherNames: ['cs-uri-stem', 'cs-uri'] },
  { name: 'query', type: 'text', source: 'log', otherNames: ['cs-uri-query'] },
  { name: 'route', type: 'text', source: { from: 'path', derive: routeOf } },
  { name: 'protocol', type: 'text', source: 'log', otherNames: ['cs-version', 'cs-protocol-version'] },
  { name: 'status', type: 'status', source: 'log', indexed: true, otherNames: ['sc-status'] },
  { name: 'bytes', type: 'bytes', source: 'log', indexed: true, otherNames: ['sc-bytes'] },
  {
    name: 'duration',
    type: 'duration',
    source: 'log',
    indexed: true,
    otherNames: ['time-taken', 'timetakenms'],
  },
  { name: 'referrer', type: 'text', source: 'log', otherNames: ['cs(referer)', 'cs(referrer)'] },
  { name: 'agent', type: 'text', source: 'log', otherNames: ['cs(user-agent)'] },
  { name: 'message', type: 'text', source: 'log' },
  { name: 'error', type: 'flag', source: 'row', indexed: true },
  { name: 'parse', type: 'text', source: 'row', indexed: true },
  { name: 'file', type: 'text', source: 'row', indexed: true },
  { name: 'line', type: 'number', source: 'row', indexed: true },
  { name: 'browser', type: 'text', source: ofAgent('browser'), optional: true },
  { name: 'os', type: 'text', source: ofAgent('os'), optional: true, title: 'OS' },
  { name: 'bot', type: 'flag', source: ofAgent('bot'), optional: true },
  { name: 'pattern', type: 'text', source: 'entry', optional: true },
];

const BY_NAME = new Map(FIELDS.map((field) => [field.name, field]));

export const declaredField = (name: string): Field | undefined => BY_NAME.get(name);

/** The fields that are not optional, with their types. No column of a log has one of these names. */
export const STANDARD_FIELDS: ReadonlyMap<string, FieldType> = new Map(
  FIELDS.flatMap(({ name, type, optional }) => (optional ? [] : [[name, type]])),
);

export const fieldsFrom = (source: 'log' | 'row'): string[] =>
  FIELDS.flatMap((field) => (field.source === source ? field.name : []));

export const fieldType = (field: string): FieldType => STANDARD_FIELDS.get(field) ?? 'any';

export function derivationOf(name: string): Derivation | null {
  const source = declaredField(name)?.source;
  return typeof source === 'object' ? source : null;
}

export const deriveFrom = ({ derive, longest }: Derivation, value: Value): Value =>
  typeof value === 'string' && value !== '' ? derive(value.slice(0, longest)) : null;

/** Must be awaited before any of these fields is derived. */
export async function loadDerivations(names: readonly string[]): Promise<void> {
  for (const name of names) await derivationOf(name)?.load?.();
}

export const OPTIONAL_DERIVED = FIELDS.flatMap(({ name, optional }) =>
  optional && derivationOf(name) ? name : [],
);

/** The optional fields that can be derived from these. */
export const derivableFrom = (fields: readonly string[]): string[] =>
  OPTIONAL_DERIVED.filter((name) => fields.includes(derivationOf(name)?.from ?? ''));

/** The standard fields of a log, given which of those that come from the log it has. */
export const standardFieldsOf = (has: (field: string) => boolean): string[] =>
  FIELDS.flatMap(({ name, source, optional }) =>
    !optional && (source === 'row' || has(derivationOf(name)?.from ?? name)) ? name : [],
  );
