// What the objects around a list say about each of its entries.
import { meaningOf } from '../../../core/fields/key-names';
import type { Slot } from '../../../core/fields/key-names';
import { joined, pairsOf } from './entry-shapes';
import { signsOf } from './entry-signs';
import {
  isList,
  isObject,
  isScalar,
  itemsOf,
  memberNamed,
  membersOf,
  objectOf,
  onOneLine,
  unquoted,
} from './json-text';
import type { Member } from './json-text';

export interface Envelope {
  /** Added to each entry that lacks the key. */
  columns: Member[];
  /** The names of a table's columns, where the entries are rows. */
  names: string[] | null;
}

export const NO_ENVELOPE: Envelope = { columns: [], names: null };

/** Every entry gets a copy, so the size is limited. */
const MAX_COLUMNS = 200;
const MAX_VALUE = 1024;
const TRUE_OF_ENTRIES: Slot[] = ['host', 'user', 'client', 'agent', 'level'];

/** An answer's own `took`, `status` or time must not pass for that of its entries. */
function describesEntries(member: Member): boolean {
  const [key] = member;
  if (key.length > 64 || /(?:token|cursor|link|scroll_id)$/i.test(key) || signsOf([member]).time)
    return false;
  const words = key.split(/[^A-Za-z\d]+|(?<=[a-z])(?=[A-Z])/);
  return words.every((_, from) => {
    const slot = meaningOf(words.slice(from).join(''))?.slot;
    return slot === undefined || TRUE_OF_ENTRIES.includes(slot);
  });
}

function columnsOf(member: Member): Member[] {
  const [key, value] = member;
  if (isScalar(value)) return describesEntries(member) ? [member] : [];
  // OpenTelemetry's resource and Loki's stream are part of each entry, whatever their keys.
  if (key === 'resource' || key === 'stream') {
    const members = membersOf(value);
    return pairsOf(memberNamed(members, 'attributes') ?? '') ?? members;
  }
  if (!isObject(value) || value.length > MAX_VALUE || value.includes('[') || !describesEntries([key, '0']))
    return [];
  const flat = membersOf(value).filter((inner) => isScalar(inner[1]) && describesEntries(inner));
  return flat.map(([inner, scalar]) => [`${key}.${inner}`, scalar]);
}

function namesOf(members: readonly Member[]): string[] | null {
  const list = memberNamed(members, 'columns') ?? memberNamed(members, 'fields') ?? '';
  if (!isList(list)) return null;
  const names = Array.from(itemsOf(list), (item) =>
    isObject(item) ? (membersOf(item).find(([key]) => /^(?:column_?)?name$/i.test(key))?.[1] ?? '') : item,
  );
  return names.length > 0 && names.every((name) => name[0] === '"') ? names.map(unquoted) : null;
}

/** The envelope of the lists in an object that has these members. */
export function envelopeOf(members: readonly Member[], outer: Envelope): Envelope {
  const own = members
    .flatMap(columnsOf)
    .map(([key, value]): Member => [key, onOneLine(value)])
    .filter(([, value]) => value.length <= MAX_VALUE && value !== 'null');
  return {
    columns: joined(own, outer.columns).slice(0, MAX_COLUMNS),
    names: namesOf(members) ?? outer.names,
  };
}

/** Returns what adds the columns to an entry. */
export function addingColumns(columns: readonly Member[]): (entry: string) => string {
  const ending = `,${objectOf(columns).slice(1)}`;
  const keys = columns.map(([key]) => `"${key}"`);
  return (entry) => {
    if (columns.length === 0 || !isObject(entry)) return entry;
    const isPlain =
      entry.length > 6 && !/[ ,]/.test(entry.at(-2) ?? '') && !keys.some((key) => entry.includes(key));
    return isPlain ? entry.slice(0, -1) + ending : objectOf(joined(membersOf(entry), columns));
  };
}
