// JSON lines. A line is cut into its values and the skeleton of keys around them. Lines with one skeleton have
// the same key at each place, and Sluice's scanner tells from a sample which that is.
import { SIGNS } from '../../../formats/learn/signs';
import { meaningOf } from '../../../core/fields/key-names';
import { NANOS } from '../../../core/time/durations';
import { extraName } from '../../../formats/entry';
import type { RecordDialect } from '../../../formats/record-dialect';
import type { JsonSettings } from '../../../formats/text/json';
import { HEADERS, scanJson } from '../../../formats/text/json-scanner';
import type { JsonPair } from '../../../formats/text/json-scanner';
import { entryOf } from '../../../formats/text/record';
import { knownUnit, MAX_NAMED, planOf } from '../../../formats/text/record-plan';
import type { KeyMeaning } from '../../../formats/text/record-plan';
import { javaRegex } from '../../java-regex';
import { literal } from '../../sql-text';
import type { Dialect, DialectSetup, EntryField, OwnColumn, Sample, SqlEntry } from '../dialect';
import { allOf, anyOf, matches, matchesWhole, SEPARATOR } from '../sheet';
import type { Sheet, Sql } from '../sheet';
import * as V from '../values';
import { readImplied } from './json-implied';
import { fillRecord } from './record';
import type { Named } from './record';

const raw = String.raw;
const MAX_LIST_DEPTH = 6;
const MAX_KEYS = 500;

/** Matches only valid JSON. Java needs possessive quantifiers to repeat without recursion; JavaScript has none. */
function patterns(possessive: '+' | ''): { text: string; pair: string } {
  const plain = raw`[^"\\\x00-\x1f]*${possessive}`;
  const text = raw`"${plain}(?:\\(?:["\\/bfnrt]|u[\da-fA-F]{4})${plain})*${possessive}"`;
  const between = raw`[^"\[\]{}]*${possessive}`;
  const beforeNext = raw`(?= *[:,\]}])`;
  let list = '(?!)';
  for (let depth = 0; depth < MAX_LIST_DEPTH; depth++)
    list = raw`[\[{]${between}(?:(?:${text}${beforeNext}|${list})${between})*${possessive}[\]}]`;
  const number = raw`-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?`;
  // An object's value is the empty match before its brace. No other may be, or `"a":9{` would pass for `"a":{`.
  const value = raw`(?:${text}|${number}|true|false|null|(?=\[)${list})(?!\{)|(?=\{)`;
  return { text, pair: raw`(${text} *: *)(${value})` };
}

const JAVA = patterns('+');
const PAIR = new RegExp(patterns('').pair, 'g');

interface Member {
  key: string;
  meaning: KeyMeaning | null;
  levels: RecordDialect['levels'];
  at: number;
  nanos: number;
}

interface Recipe {
  shape: string;
  settings: JsonSettings;
  /** By key and meaning, since a key means the time in one file and nothing in another. */
  members: Map<string, Member>;
}

export class JsonDialect implements Dialect {
  readonly learnsLater = true;
  private readonly recipes = new Map<string, Recipe>();
  private readonly keys = new Set<string>();

  constructor(private readonly setup: DialectSetup) {}

  shapeOf(sheet: Sheet): Sql {
    return sheet.let(
      `concat(layout, regexp_replace(raw, ${literal(JAVA.pair)}, ${literal(`$1${SEPARATOR}`)}))`,
    );
  }

  learn({ layout, line }: Sample): void {
    const shape = layout + line.replace(PAIR, `$1${SEPARATOR}`);
    const object = this.setup.known.has(shape) ? null : scanJson(line);
    const members = object && !object.repaired && this.membersOf(line, object.pairs, layout);
    if (!members) return;
    const keys = members.map(({ key }) => key);
    if (this.keys.size + keys.filter((key) => !this.keys.has(key)).length > MAX_KEYS) return;
    for (const key of keys) this.keys.add(key);
    this.setup.known.add(shape);
    this.recipes.set(shape, {
      shape,
      settings: this.settingsOf(layout),
      members: new Map(
        members.map((member) => [
          `${member.meaning?.rank} ${JSON.stringify(member.levels)} ${member.key}`,
          member,
        ]),
      ),
    });
  }

  recipeColumns(): OwnColumn[][] {
    return [...this.recipes.values()].map(({ members, settings }) =>
      [...members.values()].map(({ key }) => ({
        name: extraName(key),
        always: !meaningOf(key) && !(settings.exported && /^(?:route|error|parse|file|line)$/.test(key)),
      })),
    );
  }

  compile(entry: SqlEntry): void {
    const { sheet } = entry;
    const recipes = [...this.recipes.values()];
    entry.chooseRecipe(this.shapeOf(sheet), [...this.recipes.keys()]);
    const tokens = sheet.let(`regexp_extract_all(raw, ${literal(JAVA.pair)}, 2)`);
    const unescaped = sheet.let(`IF(contains(raw, '\\\\'), ${V.unescapeAll(tokens)}, ${tokens})`);
    const where = (test: (recipe: Recipe) => boolean): Sql => entry.byRecipe(recipes.map(test), 'BOOLEAN');
    const keysOf = ({ members }: Recipe): string[] => [...members.values()].map(({ key }) => key);
    const isExported = where(({ settings }) => settings.exported);

    const values = [...new Map(recipes.flatMap(({ members }) => [...members]))].map(
      ([id, { key, meaning, levels }]) => {
        const each = (pick: (member: Member) => number): (number | null)[] =>
          recipes.map(({ members }) => (members.has(id) ? pick(members.get(id) as Member) : null));
        const at = entry.byRecipe(
          each((member) => member.at),
          'INT',
        );
        const value = valueOf(sheet, key, sheet.let(`get(${tokens}, ${at})`), `get(${unescaped}, ${at})`);
        const nanos =
          meaning?.slot === 'duration'
            ? entry.byRecipe(
                each((member) => member.nanos),
                'BIGINT',
              )
            : '';
        return { ...value, key, meaning, nanos, levels };
      },
    );
    const named = values.filter((value): value is typeof value & Named => value.meaning !== null);
    const used = fillRecord(entry, named, isExported);
    // Only Sluice's reader looks inside a message.
    for (const { meaning, text } of this.setup.isSmall ? named : []) {
      if (meaning.slot !== 'message') continue;
      const outcomes = ['level', 'status'].flatMap((field) => entry.fields.get(field as EntryField) ?? []);
      const signs = (pattern: RegExp): Sql => matches(text, javaRegex(pattern.source, pattern.flags));
      const mayNameLevel = allOf(
        ...outcomes.map((value) => `${value} IS NULL`),
        anyOf(signs(SIGNS.mark), signs(SIGNS.count)),
      );
      entry.fallBackIf(allOf(`NOT ${isExported}`, anyOf(signs(SIGNS.more), signs(SIGNS.time), mayNameLevel)));
    }
    const consumed = readImplied(entry, values, {
      isExported,
      where: (test) => where((each) => test(keysOf(each))),
    });
    for (const value of values) {
      const isField = (!value.meaning?.inferred && used.get(value as Named)) || 'false';
      const isUsed = anyOf(isField, consumed.get(value.key) ?? 'false');
      entry.keep(
        extraName(value.key),
        isUsed === 'false' ? value.marked : `IF(${isUsed}, NULL, ${value.marked})`,
      );
    }
  }

  private settingsOf(layout: number): JsonSettings {
    return this.setup.layouts[layout]?.choice.settings as JsonSettings;
  }

  /** Null if the pattern misses one of the pairs, or if SQL would break a tie of ranks wrongly. */
  private membersOf(line: string, pairs: JsonPair[], layout: number): Member[] | null {
    const settings = this.settingsOf(layout);
    const spans = [...line.matchAll(PAIR)].map(({ index = 0, 0: all, 1: name }) => [
      index + name.length,
      index + all.length,
    ]);
    const { environment, layouts, isSmall } = this.setup;
    const { meanings, dialect, unsettled } = planOf(pairs, settings, environment);
    const isInferred =
      (unsettled.length > 0 || meanings.some((meaning) => meaning?.inferred)) &&
      Boolean(entryOf(pairs, settings, environment)?.found);
    if (isSmall && (isInferred || pairs.some(({ key }) => settings.nested?.includes(key)))) return null;
    if (dialect?.errorKey) return null;
    const members = pairs.map(({ key, from, to }, index): Member => {
      const meaning = meanings[index];
      const unit =
        (meaning && knownUnit(meaning, dialect, settings, environment)) ??
        layouts[layout]?.choice.facts.units[key]?.unit;
      return {
        key,
        meaning,
        nanos: NANOS[unit ?? 'ms'],
        levels: meaning?.slot === 'level' ? dialect?.levels : undefined,
        at: spans.findIndex(([start, end]) => start <= from && to <= end),
      };
    });
    const ranks = members.flatMap(({ meaning }) => meaning?.rank ?? []);
    const isUnambiguous =
      members.length > 0 &&
      members.every(({ at }) => at >= 0) &&
      new Set(members.map(({ key }) => extraName(key))).size === members.length &&
      ranks.length <= MAX_NAMED &&
      !members.some(({ key }) => this.hasRankTie(key, members));
    return isUnambiguous ? members : null;
  }

  /** Of two keys of one rank, the first in the line wins; here it is the first that was learnt. */
  private hasRankTie(key: string, members: Member[]): boolean {
    const at = members.findIndex((member) => member.key === key);
    const rank = members[at].meaning?.rank;
    const order = [...new Set([...this.keys, ...members.map((member) => member.key)])];
    return members
      .slice(at + 1)
      .some(
        (later) =>
          rank !== undefined && later.meaning?.rank === rank && order.indexOf(later.key) < order.indexOf(key),
      );
  }
}

/** `token` is the value as it stands in the line. */
function valueOf(
  sheet: Sheet,
  key: string,
  token: Sql,
  unescaped: Sql,
): { text: Sql; isNumber: Sql; marked: Sql } {
  const first = sheet.let(`substr(${token}, 1, 1)`);
  const isNumber = `(${first} BETWEEN '-' AND '9')`;
  // Go writes each HTTP header as a list. One of a single text is that text.
  const header = HEADERS.test(key)
    ? `WHEN ${matchesWhole(token, raw`\[ *${JAVA.text} *\]`)} THEN regexp_extract(${unescaped}, '(?s)"(.*)"', 1)`
    : '';
  const text = sheet.let(`CASE WHEN ${first} = '"' THEN substr(${unescaped}, 2, length(${unescaped}) - 2)
    WHEN ${isNumber} THEN ${token} ${header} END`);
  const marked = `CASE WHEN ${isNumber} THEN ${V.markedNumber(token)}
    WHEN ${text} IS NOT NULL THEN ${V.markedText(text)}
    WHEN ${token} NOT IN ('null', '[]') THEN concat(IF(${first} = '[', 't', 'f'), ${token}) END`;
  return { text, isNumber, marked };
}
