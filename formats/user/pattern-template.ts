// The templates of a format file's patterns, for those that a kernel without backtracking can follow.
import { STANDARD_FIELDS } from '../../core/fields/fields';
import { meaningOf } from '../../core/fields/key-names';
import { isAmount } from '../../core/time/durations';
import type { DurationUnit } from '../../core/time/durations';
import type { Instant } from '../../core/time/pieces';
import type { timeReader } from '../../core/time/strftime';
import type { Entry } from '../entry';
import type { Environment } from '../format';
import type { FurtherTemplate, Purpose, Stamp, Template } from '../template';
import { Cutter, exactly } from '../templates/cutter';
import { RecordCutter } from '../templates/record-cuts';
import { cutByPattern, finishPath, refusePattern } from '../templates/regex-cuts';
import type { Group } from '../templates/regex-cuts';
import type { Piece } from '../templates/regex-path';
import { stampSlot } from '../templates/stamps';
import type { Pair } from '../text/pairs';
import type { PatternDefinition } from './definition';
import { DECODINGS, groupsUsedBy } from './group-values';
import type { Groups } from './group-values';
import { NAMED_SETTINGS } from './named-values';

/** One pattern, with the settings that hold for it. */
export interface Variant {
  pattern: RegExp;
  unit: DurationUnit;
  readTime: ReturnType<typeof timeReader> | null;
  valuesOf(groups: Groups): Groups;
}

export interface NamedPairs {
  pairs: Pair[];
  /** The group or value that each pair came from. */
  names: string[];
  /** The text for `timeFormat`. */
  time: string | undefined;
  misfit: boolean;
}

export interface PatternReading {
  definition: PatternDefinition;
  variants: Variant[];
  environment: Environment;
  pairsOf(values: Groups, variant: Variant): NamedPairs;
  parse(text: string, clock?: Environment): Entry | null;
}

const GROUP = 'pattern';

const refuseAll = (cut: Cutter, patterns: readonly RegExp[], pieces?: readonly Piece[]): boolean =>
  patterns.every((pattern) => refusePattern(cut, pattern, pieces));

/** Reads the text between two places as the time of a line that is otherwise the example. */
function timeReaderOf(
  { parse, environment }: PatternReading,
  { pattern }: Variant,
  line: string,
  from: number,
  to: number,
): Stamp['read'] {
  const othersIn = (text: string): string =>
    JSON.stringify(
      Object.values(pattern.exec(text)?.groups ?? {}).filter(
        (value) => value && !text.slice(from, text.length - line.length + to).includes(value),
      ),
    );
  const others = othersIn(line);
  return (text, clock): Instant | null => {
    const changed = line.slice(0, from) + text + line.slice(to);
    const entry = othersIn(changed) === others ? parse(changed, { ...environment, ...clock }) : null;
    if (entry?.time == null || entry.repaired) return null;
    const lacks = (['yearless', 'dateless', 'zone'] as const).find((lack) =>
      entry.notes?.some(({ key }) => key === lack),
    );
    return {
      time: entry.time,
      offset: entry.offset,
      lacks,
      numericDate: entry.notes?.find(({ key }) => key === 'date')?.example,
    };
  };
}

export function patternTemplate(reading: PatternReading, line: string): Template | null {
  const { definition, variants, environment } = reading;
  const index = variants.findIndex(({ pattern }) => pattern.test(line));
  const variant = variants[index];
  if (!variant || typeof definition.multiline === 'object') return null;
  const cut = new Cutter(line);
  const earlier = variants.slice(0, index).map(({ pattern }) => pattern);
  if (definition.header !== undefined) earlier.push(new RegExp(definition.header));
  const path = cutByPattern(cut, variant.pattern, 0);
  if (!path || !refuseAll(cut, earlier, path.pieces)) return null;

  const groups = new Map(
    path.groups.flatMap((group) => (group.name === null ? [] : [[group.name, group] as const])),
  );
  const values = variant.valuesOf({ ...variant.pattern.exec(line)?.groups });
  const recipes = { ...definition.values, ...definition.pattern[index].values };
  const groupsOf = (name: string): Group[] =>
    (name in recipes ? groupsUsedBy(recipes[name]) : [name]).flatMap((used) => groups.get(used) ?? []);
  /** Where a value stands, if it is a piece of the line as it is written. */
  const spanOf = (name: string): Group | undefined => {
    const [value, all] = [values[name], groupsOf(name)];
    if (!(name in recipes)) return DECODINGS.has(definition.types?.[name] ?? '') ? undefined : all[0];
    const [, front, used, back] = /^([^{]*)\{([\w|]+)\}([^{]*)$/.exec(recipes[name]) ?? [];
    if (!used || all.length === 0 || DECODINGS.has(definition.types?.[all[0].name ?? ''] ?? ''))
      return undefined;
    const [from, to] = [all[0].from - front.length, all[0].to + back.length];
    return line.slice(from, to) === value ? { name, from, to } : undefined;
  };
  const fix = (name: string): void =>
    groupsOf(name).forEach(
      ({ from, to }) => to > from && cut.give(from, to, { test: exactly(line.slice(from, to)) }),
    );

  const { pairs, names } = reading.pairsOf(values, variant);
  const record = new RecordCutter(pairs, NAMED_SETTINGS[variant.unit], environment);
  const timeName = Object.keys(values).find(
    (name) =>
      values[name] !== undefined &&
      (definition.fields?.[name] ?? name) === 'time' &&
      definition.fields?.[name] !== null,
  );
  const timed = timeName === undefined ? [] : groupsOf(timeName);
  const isEpoch = timed.length === 1 && !variant.readTime && /^[\d.]{9,}$/.test(values[timeName ?? ''] ?? '');
  if (timed.length > 0) {
    const [from, to] = [Math.min(...timed.map(({ from }) => from)), Math.max(...timed.map(({ to }) => to))];
    const slot = isEpoch
      ? null
      : stampSlot(
          `pattern ${variant.pattern.source}`,
          line.slice(from, to),
          timeReaderOf(reading, variant, line, from, to),
          environment,
        );
    const isAlone = [...groups.values()].every(
      (group) => timed.includes(group) || group.to <= from || group.from >= to || !values[group.name ?? ''],
    );
    if (!isAlone || (!slot && !isEpoch)) return null;
    if (slot) cut.replace(from, to, slot);
    else cut.replace(from, to, { scan: 'bare', role: 'epoch', test: shapedLike(line.slice(from, to)) });
  }

  const isCut = pairs.every((pair, at) => {
    const name = names[at];
    const group = spanOf(name);
    const type = definition.types?.[name];
    if (name === timeName || (group && group.to === group.from)) return true;
    // A value that is made is either fixed, or a column that is left to the plain reader's exports.
    if (!group && !record.claims.has(pair) && !STANDARD_FIELDS.has(pair.key) && !meaningOf(pair.key))
      return true;
    if (!group || pair.kind === 'flag' || (pair.key === 'level' && definition.levels)) {
      fix(name);
      return true;
    }
    if (type === 'number')
      cut.give(group.from, group.to, { test: { name: 'number', passes: isAmount, anyDigits: true } });
    return record.cutValue(cut, { pair, ...group, slot: null }, name in recipes ? { required: true } : {});
  });
  for (const { field, matches } of definition.error ?? []) {
    const group = spanOf(field);
    // A group that took no part is absent in every line of the template.
    if (!group && values[field] === undefined && variant.pattern.source.includes(`(?<${field}>`)) continue;
    if (!group) return null;
    const [pattern, text] = [new RegExp(matches), line.slice(group.from, group.to)];
    const test: Purpose['test'] = {
      name: `${matches} ${pattern.test(text)}`,
      passes: (other) => pattern.test(other) === pattern.test(text),
    };
    if (text !== '') cut.give(group.from, group.to, { test });
  }
  const steps = isCut && finishPath(cut, path);
  return steps ? { ...steps, group: definition.multiline ? GROUP : undefined } : null;
}

const shapedLike = (text: string): Purpose['test'] => ({
  name: `like ${text.replace(/\d/g, '0')}`,
  passes: (other) => other.replace(/\d/g, '0') === text.replace(/\d/g, '0'),
  anyDigits: true,
});

/** A line that no pattern matches joins the entry above. */
export function furtherPatternTemplate(
  { definition, variants }: PatternReading,
  line: string,
): FurtherTemplate | null {
  const cut = new Cutter(line);
  const patterns = variants.map(({ pattern }) => pattern);
  if (definition.header !== undefined) patterns.push(new RegExp(definition.header));
  // A line that is not indented may be an entry of another format.
  if (definition.multiline !== true || !/^[ \t]/.test(line) || !refuseAll(cut, patterns)) return null;
  cut.value(1, line.length, { scan: 'rest' });
  const steps = cut.finish();
  return steps && { ...steps, group: GROUP };
}
