// Finds the entries in JSON values that are at hand whole.
import { plainEntry } from './entry-shapes';
import { isCustomary, isEntry, mayHoldEntries, namesBatch, signsOf } from './entry-signs';
import { addingColumns, envelopeOf } from './envelope';
import type { Envelope } from './envelope';
import { isList, isScalar, itemsOf, membersOf, onOneLine } from './json-text';
import type { Member } from './json-text';

/** The entries found so far. */
export class Found {
  lines: string[] = [];
  /** The length of their text in the source. */
  size = 0;
  /** Whether a list of them had a name that is usual for one. */
  customary = false;
  /** Whether a batch had no entries. */
  empty = false;
}

/** Where a value stands. */
export interface Place {
  envelope: Envelope;
  found: Found;
  depth: number;
  /** In a document that is alone in its file, and in no list. */
  alone: boolean;
}

export const MAX_DEPTH = 12;
/** A list holds entries if one of its first items is, or holds, one. */
const FIRST_ITEMS = 3;

/** Takes one list, item by item. */
export class EntryList {
  holds: 'unknown' | 'entries' | 'envelopes' | 'other' = 'unknown';
  /** Where its items stand. */
  readonly inside: Place;
  /** Whether some item had to be given another shape. */
  reshaped = false;
  private readonly waiting: string[] = [];
  private readonly withColumns: (entry: string) => string;

  constructor(
    private readonly key: string,
    place: Place,
  ) {
    this.inside = { ...place, depth: place.depth + 1, alone: false };
    // Lists may be named for what tells them apart, such as their hosts.
    const name: Member[] = isCustomary(key) ? [] : [['list', `"${key.slice(0, 200)}"`]];
    this.withColumns = addingColumns([...place.envelope.columns, ...name]);
  }

  get isOpen(): boolean {
    return this.holds === 'entries' || this.holds === 'envelopes';
  }

  add(item: string): void {
    if (this.holds === 'entries') return this.emit(item);
    const { found, envelope } = this.inside;
    const [size, count, wasEmpty] = [found.size, found.lines.length, found.empty];
    const entry = plainEntry(item, envelope.names);
    found.empty = /^(?:resource|scope)_?logs$/i.test(this.key);
    if (entry === item) openValue(['', item], this.inside);
    const isEmpty = found.empty;
    found.empty ||= wasEmpty;
    if (found.size > size) {
      const inner = found.lines.splice(count);
      this.open('envelopes');
      for (const line of inner) found.lines.push(line);
    } else if (isEntry(signsOf(membersOf(entry)))) {
      if (!this.isOpen) this.open('entries');
      this.emit(item);
    } else if (isEmpty) return;
    else if (this.isOpen) this.emit(item);
    else if (this.waiting.push(item) >= FIRST_ITEMS) this.holds = 'other';
  }

  open(holds: 'entries' | 'envelopes'): void {
    this.holds = holds;
    this.inside.found.customary ||= holds === 'entries' && isCustomary(this.key);
    for (const item of this.waiting.splice(0)) this.emit(item);
  }

  private emit(item: string): void {
    const { found, envelope } = this.inside;
    const entry = plainEntry(item, envelope.names);
    this.reshaped ||= entry !== item;
    found.lines.push(this.withColumns(onOneLine(entry)));
    found.size += item.length;
  }
}

/** A HAR file's pages and a search's buckets have times too, but only sum the entries up. */
export const isSummary = ([key, value]: Member): boolean =>
  /^(?:aggregations|facets|stats|statistics)$/.test(key) ||
  (key === 'pages' && value.includes('"pageTimings"'));

/** Opens those of an object's members, from `first` on, that hold entries. Returns where its members stand. */
export function openMembers(members: readonly Member[], place: Place, first = 0): Place {
  const inside = { ...place, envelope: envelopeOf(members, place.envelope), depth: place.depth + 1 };
  const signs = signsOf(members);
  for (const member of members.slice(first)) {
    if (!isScalar(member[1]) && !isSummary(member) && mayHoldEntries(signs, member, place.alone))
      openValue(member, inside);
  }
  return inside;
}

export function openValue([key, value]: Member, place: Place): void {
  if (place.depth > MAX_DEPTH || isScalar(value) || !value.includes('[')) return;
  if (!isList(value)) return void openMembers(membersOf(value), place);
  if (/^\[\s*\]$/.test(value)) return void (place.found.empty ||= namesBatch(key));
  const list = new EntryList(key, place);
  for (const item of itemsOf(value)) if (list.holds !== 'other') list.add(item);
}
