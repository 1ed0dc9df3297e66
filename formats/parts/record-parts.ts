// Labels the cells of a record.
import { meaningOf } from '../../core/fields/key-names';
import { W3C_NAMES } from '../../core/fields/names';
import { Entry, extraName } from '../entry';
import { setRequest } from '../values';
import type { Cell } from './cells';
import { placesOf } from './find-values';
import type { Setting } from './find-values';
import { fieldsOf, holds, overlaps } from './found';
import type { Found, Named } from './found';

const OF_REQUEST = ['method', 'path', 'query', 'protocol'];
/** A format may know a spelling of these that is not known here, such as a number for a level. */
const CONVERTED = ['time', 'level', 'duration'];

const isColumn = ({ key }: Cell, entry: Entry): boolean => entry.extra.has(extraName(key));

const partOf = ({ key, from, to }: Cell, name: string | null): Found => ({ key, from, to, name });

/** The field that a key's name suggests. */
function fieldNamedBy(key: string): string | undefined {
  const slot = meaningOf(key)?.slot;
  return slot === 'target' ? 'path' : (slot ?? W3C_NAMES.get(key.toLowerCase()));
}

function isRequest(cell: Cell, entry: Entry): boolean {
  const read = new Entry();
  if (isColumn(cell, entry) || cell.text === entry.message || !setRequest(read, cell.text)) return false;
  return read.path === entry.path && read.method === entry.method;
}

/** The cell that gave a field. Of several that hold its value, one that did not stay a column is taken, then by name. */
function giver([name, value]: Named, cells: Cell[], entry: Entry, setting: Setting): Found | null {
  const rank = (cell: Cell): number =>
    Number(isColumn(cell, entry)) * 2 + Number(fieldNamedBy(cell.key) !== name);
  for (const cell of [...cells].sort((a, b) => rank(a) - rank(b))) {
    const places = placesOf(cell.text, name, value, setting);
    const whole = places.find(({ from, to }) => to - from === cell.text.length);
    const isAll = name !== 'message' || cell.text.trim() === value;
    const isLikely = rank(cell) === 0 && isAll && (places.length > 0 || CONVERTED.includes(name));
    const isTarget = name === 'path' && rank(cell) < 3 && places.length > 0 && !cell.text.includes(' ');
    if (isLikely || isTarget || (whole && (rank(cell) < 3 || entry.found?.includes(name))))
      return { ...(whole ?? places[0]), ...partOf(cell, name) };
  }
  return null;
}

/** What is left of a part beside the pieces that were found in it. */
function remainders(text: string, part: Found, pieces: Found[]): Found[] {
  const inside = pieces.filter((piece) => overlaps(piece, part)).sort((a, b) => a.from - b.from);
  if (inside.length === 0) return [part];
  return [...inside, { from: part.to }]
    .map((next, at) => ({ ...part, from: inside[at - 1]?.to ?? part.from, to: next.from }))
    .filter(({ name, from, to }) => name !== null && /[\p{L}\d]/u.test(text.slice(from, to)));
}

export function recordParts(text: string, cells: Cell[], entry: Entry, setting: Setting): Found[] {
  const request = cells.find((cell) => isRequest(cell, entry));
  const found = request ? [partOf(request, 'request')] : [];
  const freeCells = (): Cell[] => cells.filter((cell) => !found.some((part) => overlaps(part, cell)));
  const missed: Named[] = [];
  const innerColumns = [...entry.extra].filter(([name]) => !cells.some(({ key }) => extraName(key) === name));
  for (const field of fieldsOf(entry)) {
    if (request && OF_REQUEST.includes(field[0])) continue;
    const part = giver(field, freeCells(), entry, setting);
    // W3C's date and time are two cells, and neither is a time alone.
    const isSplit =
      part &&
      field[0] === 'time' &&
      placesOf(text, ...field, setting).some((place) => overlaps(place, part) && !holds(part, place));
    if (part && !isSplit) found.push(part);
    else missed.push(field);
  }

  // The rest was read out of a longer value, which then gives way to its pieces.
  const pieces: Found[] = [];
  const path = found.find(({ name }) => name === 'path');
  const taken = found.filter(({ name }) => name !== 'message');
  for (const [name, value] of [...missed, ...innerColumns]) {
    const places = placesOf(text, name, value, setting);
    if (name === 'query' && places.some((place) => holds(path, place))) continue;
    for (const place of places) {
      const cell = cells.find((each) => holds(each, place)) ?? cells.find(({ to }) => to === place.to);
      const others = name === 'message' ? taken : [...taken, ...pieces];
      if (!cell || others.some((part) => overlaps(part, place))) continue;
      const keys = cells.filter((each) => overlaps(each, place)).map(({ key }) => key);
      (name === 'message' ? found : pieces).push({ ...place, name, key: keys.join(' + '), within: true });
      break;
    }
  }
  for (const cell of freeCells())
    found.push(partOf(cell, isColumn(cell, entry) ? extraName(cell.key) : null));
  return [...found.flatMap((part) => remainders(text, part, pieces)), ...pieces];
}
