import type { Value } from '../../core/fields/fields';
import { isError } from '../../core/fields/levels';
import { isAmount } from '../../core/time/durations';
import { timeReader } from '../../core/time/strftime';
import { extraName } from '../entry';
import type { Entry } from '../entry';
import type { Environment, Reader } from '../format';
import type { Pair } from '../text/pairs';
import { present } from '../values';
import type { Definition } from './definition';
import { entryOfNamed } from './named-values';

export const FLAGS: Record<string, string | undefined> = {
  yes: 'true',
  1: 'true',
  true: 'true',
  no: 'false',
  0: 'false',
  false: 'false',
};

/** Null if the text is not of the type. */
function typedPair(key: string, text: string, type: string | undefined): Pair | null {
  if (type === undefined) return { key, text, kind: 'untyped' };
  if (type === 'text' || present(text) === null) return { key, text, kind: 'text' };
  if (type === 'number') return isAmount(text) ? { key, text, kind: 'number' } : null;
  const flag = FLAGS[text.toLowerCase()];
  return typeof flag === 'string' ? { key, text: flag, kind: 'flag' } : null;
}

/** A field or column of an entry, by the name that the user knows it by. */
export function fieldOf(entry: Entry, name: string): Value {
  if (name === 'error') return entry.error ?? isError(entry.status, entry.level);
  if (name === 'time' && entry.time !== null) return new Date(entry.time).toISOString();
  const own = extraName(name) !== name && name in entry ? (entry[name as keyof Entry] as Value) : null;
  return own ?? entry.extra.get(extraName(name)) ?? null;
}

/** Reads what a format file describes. */
export function patternReader(definition: Definition, environment: Environment): Reader {
  const { multiline, timeFormat, durationUnit = 'ms' } = definition;
  const patterns = definition.pattern.map((source) => new RegExp(source, 's'));
  const types = new Map(Object.entries(definition.types ?? {}));
  const levels = new Map(Object.entries(definition.levels ?? {}));
  const rules = definition.error?.map(({ field, matches }) => ({ field, pattern: new RegExp(matches) }));
  const readTime = timeFormat === undefined ? null : timeReader(timeFormat);
  const start = typeof multiline === 'object' ? new RegExp(multiline.start) : null;

  const match = (text: string): RegExpExecArray | null => {
    for (const pattern of patterns) {
      const found = pattern.exec(text);
      if (found) return found;
    }
    return null;
  };

  const parse = (text: string): Entry | null => {
    const lineEnd = text.indexOf('\n');
    const first = lineEnd < 0 ? text : text.slice(0, lineEnd);
    // With a rule of its own for where entries start, a pattern may span lines.
    const found = (start && match(text)) || match(first);
    if (!found) return null;
    const groups: Record<string, string | undefined> = found.groups ?? {};
    const pairs: Pair[] = [];
    let misfit = false;
    for (const [key, value] of Object.entries(groups)) {
      if (value === undefined || (key === 'time' && readTime)) continue;
      const text = (key === 'level' && levels.get(value)) || value;
      const pair = typedPair(key, text, types.get(key));
      misfit ||= pair === null;
      pairs.push(pair ?? { key, text, kind: 'text' });
    }
    const entry = entryOfNamed(pairs, durationUnit, environment);
    if (readTime && groups.time !== undefined) {
      const stamp = readTime(groups.time, environment);
      if (stamp) [entry.time, entry.offset] = [stamp.time, stamp.offset];
      else entry.keep('time', groups.time);
      misfit ||= stamp === null;
    }
    entry.repaired ||= misfit;
    const matchEnd = Math.max(first.length, found.index + found[0].length);
    const further = text.slice(matchEnd);
    if (further)
      entry.message = entry.message === null ? further.replace(/^\n/, '') : entry.message + further;
    if (rules)
      entry.error = rules.some(({ field, pattern }) =>
        pattern.test(String(groups[field] ?? fieldOf(entry, field) ?? '')),
      );
    return entry;
  };

  if (!multiline) return { parse };
  return { parse, continues: (line) => (start ? !start.test(line) : match(line) === null) };
}
