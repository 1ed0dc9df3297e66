// Gives the shape of a plain object to entries that their exporter wrote in another.
import { isList, isObject, itemsOf, memberNamed, membersOf, objectOf, unquoted } from './json-text';
import type { Member } from './json-text';

/** OpenTelemetry's names for its severity numbers, four to a name. */
const SEVERITY_NAMES = ['TRACE', 'DEBUG', 'INFO', 'WARN', 'ERROR', 'FATAL'];
const MAX_DEPTH = 8;

/** What OpenTelemetry's `{"stringValue": …}` and its like hold. Any other value stays as it is. */
function untyped(value: string, depth: number): string {
  const [only, ...more] = depth < MAX_DEPTH ? membersOf(value) : [];
  const type =
    only && more.length === 0 && /^(string|bool|int|double|bytes|array|kvlist)_?value$/i.exec(only[0]);
  if (!type) return value;
  const inner = only[1];
  if (type[1] === 'int') return /^"-?(?:0|[1-9]\d*)"$/.test(inner) ? unquoted(inner) : inner;
  if (type[1] !== 'array' && type[1] !== 'kvlist') return inner;
  const list = memberNamed(membersOf(inner), 'values') ?? '[]';
  if (type[1] === 'array') return `[${Array.from(itemsOf(list), (item) => untyped(item, depth + 1))}]`;
  const pairs = pairsOf(list, depth + 1);
  return pairs ? objectOf(pairs) : value;
}

/** The members that a list of `{"key": …, "value": …}` stands for; null for any other value. */
export function pairsOf(list: string, depth = 0): Member[] | null {
  if (!isList(list)) return null;
  const pairs: Member[] = [];
  for (const item of itemsOf(list)) {
    const members = membersOf(item);
    const key = memberNamed(members, 'key') ?? memberNamed(members, 'field');
    const value = memberNamed(members, 'value');
    if (key?.[0] !== '"' || members.length > (value ? 2 : 1)) return null;
    pairs.push([unquoted(key), untyped(value ?? 'null', depth)]);
  }
  return pairs;
}

/** The first of two members with one key stays. */
export function joined(first: readonly Member[], second: readonly Member[]): Member[] {
  const taken = new Set(first.map(([key]) => key));
  return [...first, ...second.filter(([key]) => !taken.has(key))];
}

function telemetryRecord(members: readonly Member[]): Member[] {
  const attributes = pairsOf(memberNamed(members, 'attributes') ?? '');
  const own = new Map(members);
  if (attributes) own.delete('attributes');
  if (own.has('body')) own.set('body', untyped(own.get('body') as string, 0));
  // A record whose source gave no time has only that of its collection.
  const observed = own.get('observedTimeUnixNano');
  if (observed && unquoted(own.get('timeUnixNano') ?? '0') === '0') own.set('timeUnixNano', observed);
  const severity = unquoted(own.get('severityNumber') ?? '');
  const name =
    /^SEVERITY_NUMBER_([A-Z]{4,5})\d?$/.exec(severity)?.[1] ?? SEVERITY_NAMES[(+severity - 1) >> 2];
  if (name && +severity !== 0 && /^(?:\d+|SEV.*)$/.test(severity) && !unquoted(own.get('severityText') ?? ''))
    own.set('severityText', `"${name}"`);
  return joined([...own], attributes ?? []);
}

/** Loki's `[nanoseconds, line, labels]`, a row under `names`, or a list of fields with their values. */
function fromList(item: string, names: readonly string[] | null): Member[] | null {
  const cells = [...itemsOf(item)];
  if (names) return cells.map((cell, at) => [names[at] ?? `extra${at + 1 - names.length}`, cell]);
  if (!/^"?\d{19}"?$/.test(cells[0] ?? '') || cells[1]?.[0] !== '"' || cells.length > 3) return pairsOf(item);
  const own: Member[] = [
    ['timestamp', cells[0]],
    ['message', cells[1]],
  ];
  return joined(own, membersOf(cells[2] ?? ''));
}

const MAY_BE_WRAPPED = /"(?:_source"|attributes"\s*:\s*\[|(?:observedT|t)imeUnixNano"|time_unix_nano")/;

/** An item of a list as a plain object; the item itself if it is one, or cannot be made one. */
export function plainEntry(item: string, names: readonly string[] | null): string {
  if (isList(item)) {
    const members = fromList(item, names);
    return members?.length ? objectOf(members) : item;
  }
  if (!isObject(item) || !MAY_BE_WRAPPED.test(item)) return item;
  const members = membersOf(item);
  const source = memberNamed(members, '_source') ?? '';
  if (isObject(source)) {
    const rest = members.filter(([key]) => key !== '_source');
    return objectOf(joined(membersOf(source), rest));
  }
  const isTelemetry = members.some(
    ([key, value]) => /time_?unix_?nano$/i.test(key) || (key === 'attributes' && pairsOf(value)?.length),
  );
  return isTelemetry ? objectOf(telemetryRecord(members)) : item;
}
