import { isAmount } from '../../core/time/durations';
import { timeReader } from '../../core/time/strftime';
import { isBlank } from '../entries';
import { extraName } from '../entry';
import type { Entry } from '../entry';
import type { Environment, Reader } from '../format';
import type { Pair } from '../text/pairs';
import { present } from '../values';
import type { Definition, PatternDefinition } from './definition';
import { DECODINGS, valueMaker } from './group-values';
import type { Groups } from './group-values';
import { entryOfNamed, errorRule, setFormattedTime } from './named-values';
import { furtherPatternTemplate, patternTemplate } from './pattern-template';
import type { NamedPairs, Variant } from './pattern-template';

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
  if (type === 'text' || DECODINGS.has(type) || present(text) === null) return { key, text, kind: 'text' };
  if (type === 'number') return isAmount(text) ? { key, text, kind: 'number' } : null;
  const flag = FLAGS[text.toLowerCase()];
  return typeof flag === 'string' ? { key, text: flag, kind: 'flag' } : null;
}

export const asPatterns = (definition: Definition | PatternDefinition): PatternDefinition =>
  definition.version === 2
    ? definition
    : { ...definition, version: 2, pattern: definition.pattern.map((match) => ({ match })) };

function compile(own: PatternDefinition['pattern'][number], definition: PatternDefinition): Variant {
  const timeFormat = own.timeFormat ?? definition.timeFormat;
  return {
    pattern: new RegExp(own.match, 's'),
    unit: own.durationUnit ?? definition.durationUnit ?? 'ms',
    readTime: timeFormat === undefined ? null : timeReader(timeFormat),
    valuesOf: valueMaker({ ...definition.values, ...own.values }, definition.types),
  };
}

function continuation(
  { multiline }: PatternDefinition,
  matches: (line: string) => boolean,
): Reader['continues'] {
  if (typeof multiline !== 'object') return multiline ? (line) => !matches(line) : undefined;
  const start = new RegExp(multiline.start);
  const heading = multiline.unlessAfter === undefined ? null : new RegExp(multiline.unlessAfter);
  const end = multiline.end === undefined ? null : new RegExp(multiline.end);
  return (line, entry) => {
    if (start.test(line))
      return entry.length === 1 && heading !== null && heading.test(entry[0]) && !heading.test(line);
    // Blank lines may have followed the last.
    let last = entry.length - 1;
    while (last > 0 && isBlank(entry[last])) last--;
    return !end?.test(entry[last]);
  };
}

/** Reads what a format file's patterns describe. */
export function patternReader(source: Definition | PatternDefinition, outer: Environment): Reader {
  const definition = asPatterns(source);
  const environment = { ...outer, dateOrder: outer.dateOrder ?? definition.dateOrder };
  const variants = definition.pattern.map((variant) => compile(variant, definition));
  const types = new Map(Object.entries(definition.types ?? {}));
  const levels = new Map(Object.entries(definition.levels ?? {}));
  const fields = new Map(Object.entries(definition.fields ?? {}));
  const judge = errorRule(definition.error);
  const spansLines = typeof definition.multiline === 'object';

  const match = (text: string): [RegExpExecArray, Variant] | null => {
    for (const variant of variants) {
      const found = variant.pattern.exec(text);
      if (found) return [found, variant];
    }
    return null;
  };

  const pairsOf = (values: Groups, { readTime }: Variant): NamedPairs => {
    const names: string[] = [];
    const pairs: Pair[] = [];
    let misfit = false;
    let time: string | undefined;
    for (const [name, value] of Object.entries(values)) {
      if (value === undefined) continue;
      const field = fields.get(name);
      const key = field === null ? extraName(name) : (field ?? name);
      if (key === 'time' && readTime) time = value;
      else {
        const text = (key === 'level' && levels.get(value)) || value;
        const pair = typedPair(key, text, types.get(name));
        misfit ||= pair === null;
        names.push(name);
        pairs.push(pair ?? { key, text, kind: 'text' });
      }
    }
    return { pairs, names, time, misfit };
  };

  const entryOfValues = (values: Groups, variant: Variant, clock: Environment): Entry => {
    const { pairs, time, misfit } = pairsOf(values, variant);
    const entry = entryOfNamed(pairs, variant.unit, clock);
    if (variant.readTime && time !== undefined) setFormattedTime(entry, time, variant.readTime(time, clock));
    if (misfit) entry.repair('a value that is not of its type');
    return entry;
  };

  const parse = (text: string, clock = environment): Entry | null => {
    const lineEnd = text.indexOf('\n');
    const first = lineEnd < 0 ? text : text.slice(0, lineEnd);
    // With a rule of its own for where entries start, a pattern may span lines.
    const matched = (spansLines && lineEnd >= 0 && match(text)) || match(first);
    if (!matched) return null;
    const [found, variant] = matched;
    const groups: Groups = found.groups ?? {};
    const values = variant.valuesOf(groups);
    const entry = entryOfValues(values, variant, clock);
    const further = text.slice(Math.max(first.length, found.index + found[0].length));
    if (further)
      entry.message = entry.message === null ? further.replace(/^\n/, '') : entry.message + further;
    judge(entry, (name) => (Object.hasOwn(values, name) ? values[name] : undefined) ?? groups[name]);
    return entry;
  };

  const continues = continuation(definition, (line) => match(line) !== null);
  const reading = { definition, variants, environment, pairsOf, parse };
  const reader: Reader = {
    parse: (text) => parse(text),
    template: (line) => patternTemplate(reading, line),
    ...(continues && { continues, furtherTemplate: (line) => furtherPatternTemplate(reading, line) }),
  };
  if (definition.header === undefined) return reader;
  const header = new RegExp(definition.header);
  return {
    ...reader,
    directive: (line) => header.test(line),
    continues: continues && ((line, entry) => !header.test(line) && continues(line, entry)),
  };
}
