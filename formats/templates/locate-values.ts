// Finds the tokens that an entry's indexed values were read from.
import { DURATION_UNITS, durationOf, toMillis } from '../../core/time/durations';
import { Entry } from '../entry';
import type { Tokens } from '../learn/places';
import type { Token } from '../learn/tokens';
import type { Purpose } from '../template';
import { clientOf, setTarget } from '../values';

export const WANTED = ['client', 'method', 'path', 'status', 'bytes', 'duration'] as const;
export type Wanted = (typeof WANTED)[number];
export type Located = Pick<Purpose, 'role' | 'unit' | 'isFound'>;

/** How a token would give the entry's value; null if it would not. */
function purposeOf({ type, text }: Token, field: Wanted, entry: Entry): Located | null {
  if (field === 'duration') {
    const amount = parseFloat(text);
    if (type !== 'number' && (type !== 'duration' || durationOf(text, 'ms') !== entry.duration)) return null;
    // Nothing tells the unit of a bare 0.
    const scale = type === 'number' ? amount : 1;
    const scaled = type === 'number' ? entry.duration : durationOf(text.replace(/^[\d.]+/, '1'), 'ms');
    const units = DURATION_UNITS.filter((unit) => toMillis(scale, unit) === scaled);
    return units.length > 0 ? { role: field, unit: units.length === 1 ? units[0] : undefined } : null;
  }
  if (field === 'path') {
    const request = new Entry();
    setTarget(request, text);
    return type === 'target' && request.path === entry.path ? { role: 'target' } : null;
  }
  const isNumber = type === 'number' || (type === 'size' && field === 'bytes');
  const value =
    field === 'client' ? clientOf(text) : field === 'method' ? text : isNumber && parseFloat(text);
  return value === entry[field] ? { role: field } : null;
}

/** A line in which the token has another value of its kind. */
function changed(line: string, { type, from, text }: Token): string {
  const other =
    type === 'target'
      ? text.replace(/(?<!\/)\/(?!\/)/, '/a')
      : type === 'method'
        ? text === 'GET'
          ? 'PUT'
          : 'GET'
        : text === '200'
          ? '404'
          : /^\d{3}$/.test(text)
            ? '200'
            : text.replace(/\d/, (digit) => (digit === '1' ? '2' : '1'));
  return line.slice(0, from) + other + line.slice(from + text.length);
}

/** Null unless each value has its token. */
export function locateValues(
  tokens: Tokens,
  line: string,
  { entry, reread }: { entry: Entry; reread(line: string): Entry | null },
  wanted: readonly Wanted[],
): Map<Token, Located> | null {
  const located = new Map<Token, Located>();
  for (const field of wanted) {
    if (entry[field] === null) continue;
    const isSource = (token: Token): boolean => reread(changed(line, token))?.[field] !== entry[field];
    const found = tokens.filter((token) => purposeOf(token, field, entry) && isSource(token));
    const purpose = found.length === 1 && !located.has(found[0]) && purposeOf(found[0], field, entry);
    if (!purpose || (field === 'duration' && !purpose.unit)) return null;
    located.set(found[0], { ...purpose, isFound: true });
  }
  return located;
}
