// Labels the values of a line that has no keys, and cuts what is left into tokens.
import type { Span } from '../../core/api/parts';
import { Entry } from '../entry';
import { placesOf } from './find-values';
import type { Setting } from './find-values';
import { fieldsOf, holds, overlaps } from './found';
import type { Found, Named } from './found';
import { tokensIn } from './tokens';

const MAX_COLUMNS = 64;

function labelGroups(text: string, patterns: readonly string[]): Found[] | null {
  for (const source of patterns) {
    const groups = new RegExp(source, 'ds').exec(text)?.indices?.groups;
    if (!groups) continue;
    return Object.entries(groups).flatMap(([name, span]) =>
      span ? { name, from: span[0], to: span[1] } : [],
    );
  }
  return null;
}

/** A value is sought outside the message before inside it. */
function labelPlaces(text: string, entry: Entry, message: Span | null, setting: Setting): Found[] {
  const found: Found[] = [];
  const fields = fieldsOf(entry).filter(([name]) => name !== 'message');
  const columns = [...entry.extra.keys()].slice(0, MAX_COLUMNS);
  const length = ([name, value]: Named): number =>
    name === 'time' ? text.length : typeof value === 'string' && name !== 'level' ? value.length : 0;
  // A long value may hold a short one, as a referrer does the path.
  for (const [name, value] of [...fields, ...[...entry.extra].slice(0, MAX_COLUMNS)].sort(
    (a, b) => length(b) - length(a),
  )) {
    // Of equal values, a column is the one that follows the column before it.
    const earlier = columns.slice(0, Math.max(0, columns.indexOf(name)));
    const before = earlier.flatMap((column) => found.filter((part) => part.name === column)).at(-1);
    const rank = (place: Span): number =>
      text.endsWith(`${name}=`, place.from)
        ? 0
        : 1 + Number(holds(message, place)) * 2 + Number(place.from < (before?.to ?? 0));
    const [place] = placesOf(text, name, value, setting)
      .filter((each) => !found.some((part) => overlaps(part, each)))
      .filter((each) => !message || holds(message, each) || !overlaps(message, each))
      .sort((a, b) => rank(a) - rank(b));
    if (place) found.push({ ...place, name });
  }
  return found;
}

export function textParts(
  text: string,
  entry: Entry,
  where: Setting & { patterns?: readonly string[] },
): { found: Found[]; message: Span | null } {
  const groups = where.patterns && labelGroups(text, where.patterns);
  const said = (entry.message ?? '').split('\n', 1)[0].slice(0, text.length);
  const at = said ? text.lastIndexOf(said) : -1;
  const message = at < 0 ? null : { from: at, to: at + said.length };
  const values = new Map(fieldsOf(entry));
  const found = groups ? [] : labelPlaces(text, entry, message, where);
  for (const group of groups ?? []) {
    const name = group.name ?? '';
    if (name === 'message' || found.some((part) => overlaps(part, group))) continue;
    const [place] = placesOf(text.slice(group.from, group.to), name, values.get(name) ?? null, where);
    found.push({ ...place, ...group });
  }

  let from = 0;
  const edges = message ? [message.from, message.to].map((edge) => ({ from: edge, to: edge })) : [];
  const taken = [...edges, ...found, { from: text.length, to: text.length }].sort((a, b) => a.from - b.from);
  for (const next of taken) {
    for (const token of tokensIn(text, { from, to: next.from }, where.clock))
      found.push({ ...token, name: holds(message, token) ? 'message' : null });
    from = Math.max(from, next.to);
  }
  return { found, message };
}
