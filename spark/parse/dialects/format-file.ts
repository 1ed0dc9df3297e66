// The user's format file. A value that does not fit its field or type leaves its line to Sluice's reader.
import { STANDARD_FIELDS } from '../../../core/fields/fields';
import { meaningOf, standardMeaningOf } from '../../../core/fields/key-names';
import { timePattern } from '../../../core/time/strftime';
import { extraName } from '../../../formats/entry';
import type { Definition } from '../../../formats/user/definition';
import { FLAGS } from '../../../formats/user/pattern-reader';
import { capturesOf, javaRegex } from '../../java-regex';
import { literal } from '../../sql-text';
import type { Dialect, DialectSetup, EntryField, OwnColumn, SqlEntry } from '../dialect';
import { anyOf, firstOf, groupList, matches, matchesWhole, piecesOf, SEPARATOR } from '../sheet';
import type { Sql } from '../sheet';
import { piecesIn, timeFromPieces } from '../times';
import * as V from '../values';
import { fillRecord, isAmount, nanosOf } from './record';
import type { Named } from './record';

const raw = String.raw;
/** A number that reads back as it was written. */
const PLAIN_NUMBER = raw`(?!-0\z|-?0\.0{6}|-?(?:\.?\d){18})-?(?:0|[1-9]\d{0,14})(?:\.\d{0,14}[1-9])?`;

/** Whether a line begins an entry; null if every line is one. */
export function beginsEntry({ multiline, pattern }: Definition, line: Sql): Sql | null {
  if (!multiline) return null;
  if (multiline !== true) return matches(line, javaRegex(multiline.start, ''));
  return anyOf(...pattern.map((source) => matches(line, javaRegex(source, 's'))));
}

const mapOf = (pairs: Record<string, string | undefined>): Sql =>
  `map(${Object.entries(pairs).flatMap(([key, value]) => [literal(key), literal(value ?? null)])})`;

export class FormatFileDialect implements Dialect {
  readonly learnsLater = false;
  private readonly definition: Definition;
  /** For each pattern, the name of each of its groups. */
  private readonly groups: (string | null)[][];

  constructor(private readonly setup: DialectSetup) {
    this.definition = setup.layouts.find(Boolean)?.choice.settings as Definition;
    this.groups = this.definition.pattern.map(capturesOf);
  }

  shapeOf(): Sql {
    return "''";
  }

  learn(): void {}

  recipeColumns(): OwnColumn[][] {
    return this.groups.map((names) =>
      names.flatMap((key) =>
        key ? { name: extraName(key), always: !meaningOf(key) && !this.isOptional } : [],
      ),
    );
  }

  /** Where a group may take no part, only a value shows that the log has its column. */
  private get isOptional(): boolean {
    return this.definition.pattern.some((source) => /\)[?*]/.test(source));
  }

  compile(entry: SqlEntry): void {
    const { timeFormat, durationUnit = 'ms', types = {}, levels = {} } = this.definition;
    const { values, continuation } = this.split(entry);
    const named: Named[] = [];
    const marked = new Map<string, Sql>();
    for (const [key, value] of values) {
      if (key === 'time') entry.fallBackIf(`${value} = ''`);
      if (key === 'time' && timeFormat !== undefined) {
        this.readTime(entry, value, timeFormat);
        continue;
      }
      const isRenamed = key === 'level' && Object.keys(levels).length > 0;
      const text = entry.sheet.let(isRenamed ? `coalesce(${mapOf(levels)}[${value}], ${value})` : value);
      const type = Object.hasOwn(types, key) ? types[key] : undefined;
      marked.set(key, markedAs(entry, text, type));
      const meaning = type === 'flag' ? null : key === 'request' ? meaningOf(key) : standardMeaningOf(key);
      const nanos = nanosOf(this.setup.environment.durationUnit ?? durationUnit);
      const isNumber = type === 'number' ? `NOT ${V.isMissing(text)}` : 'false';
      // A group that took no part is empty too, and must not stop another group from filling the field.
      if (meaning) named.push({ key, meaning, text: `nullif(${text}, '')`, isNumber, nanos });
    }
    const used = new Map([...fillRecord(entry, named, 'true')].map(([{ key }, isUsed]) => [key, isUsed]));
    for (const [key, value] of marked) {
      const kept = used.has(key) ? `IF(${used.get(key)}, NULL, ${value})` : value;
      if (standardMeaningOf(key)) entry.fallBackIf(`${kept} IS NOT NULL`);
      else entry.keep(extraName(key), kept);
    }
    if (continuation) {
      const message = entry.sheet.let(firstOf(entry.fields.get('message') ?? [literal(null)]));
      const alone = `regexp_replace(${continuation}, ${literal(raw`\A\n`)}, '')`;
      entry.fields.set('message', [
        `IF(${continuation} = '', ${message}, coalesce(concat(${message}, ${continuation}), ${alone}))`,
      ]);
    }
    this.readError(entry, values);
  }

  /** Each named group's text, and the lines of the entry that no pattern took. */
  private split(entry: SqlEntry): { values: Map<string, Sql>; continuation: Sql | null } {
    const { sheet } = entry;
    const { pattern, multiline } = this.definition;
    const first = multiline ? sheet.let(`substring_index(raw, '\\n', 1)`) : 'raw';
    const spansLines = typeof multiline === 'object';
    if (spansLines) entry.fallBackIf(`NOT ${beginsEntry(this.definition, first)}`);
    const split = pattern.reduce(
      (text, source, number) => {
        const whole = raw`(?s)\A(?!\x00).*?(?:${javaRegex(source, 's')})(.*)`;
        const pieces = ['', number, groupList(this.groups[number].length + 1)].join(SEPARATOR);
        return `regexp_replace(${text}, ${literal(whole)}, ${literal(pieces)})`;
      },
      spansLines ? 'raw' : first,
    );
    const pieces = sheet.let(piecesOf(split));
    entry.recipe = sheet.let(`int(get(${pieces}, 1))`);
    const values = new Map<string, Sql>();
    for (const key of new Set(this.groups.flat())) {
      const places = this.groups.map((names) => (names.includes(key) ? names.indexOf(key) + 2 : null));
      if (key) values.set(key, sheet.let(`get(${pieces}, ${entry.byRecipe(places, 'INT')})`));
    }
    const end = spansLines
      ? `greatest(length(${first}), length(raw) - length(element_at(${pieces}, -1)))`
      : `length(${first})`;
    return { values, continuation: multiline ? sheet.let(`substr(raw, ${end} + 1)`) : null };
  }

  private readTime(entry: SqlEntry, text: Sql, format: string): void {
    const { source, pieces: letters } = timePattern(format);
    const pieces = piecesIn(entry.sheet, text, javaRegex(source, ''), letters.join(''));
    const time = timeFromPieces(entry.sheet, pieces, entry.clock, true);
    entry.fallBackIf(`(${text} IS NOT NULL AND ${time} IS NULL)`);
    entry.set({ time });
  }

  private readError(entry: SqlEntry, values: Map<string, Sql>): void {
    const rules = this.definition.error?.map(({ field, matches: source }) => {
      // SQL does not format these fields as JavaScript does, so the rule could match differently.
      if (!values.has(field) && /^(?:time|duration|error)$/.test(field)) entry.fallBackIf('true');
      const given = STANDARD_FIELDS.has(field) ? (entry.fields.get(field as EntryField) ?? []) : [];
      const texts = [values.get(field), ...given.map((value) => `string(${value})`), "''"];
      return matches(firstOf(texts.flatMap((text) => text ?? [])), javaRegex(source, ''));
    });
    if (rules) entry.set({ error: anyOf(...rules) });
  }
}

function markedAs(entry: SqlEntry, text: Sql, type: string | undefined): Sql {
  if (type === 'text') return V.markedText(text);
  if (!type) return `concat(IF(${matchesWhole(text, PLAIN_NUMBER)}, 'n', 't'), ${V.present(text)})`;
  const value =
    type === 'flag'
      ? `concat('f', ${mapOf(FLAGS)}[lower(${text})])`
      : `IF(${isAmount(text)}, ${V.markedNumber(entry.sheet.let(`regexp_replace(${text}, ${literal(raw`\A(-?)0+(?=\d)`)}, '$1')`))}, NULL)`;
  const marked = entry.sheet.let(value);
  entry.fallBackIf(`(${marked} IS NULL AND NOT ${V.isMissing(text)})`);
  return marked;
}
