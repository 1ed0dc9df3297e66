// W3C rows. The first round reads those that fit their header, and later ones repair the rest.
import { NANOS } from '../../../core/time/durations';
import { DAY, HOUR } from '../../../core/time/zone';
import { extraName } from '../../../formats/entry';
import { w3c } from '../../../formats/web/w3c';
import type { W3cReader } from '../../../formats/web/w3c';
import type { Column } from '../../../formats/web/w3c-columns';
import { HOST_AND_PATH } from '../../../formats/web/w3c-rows';
import type { W3cRows } from '../../../formats/web/w3c-rows';
import { literal } from '../../sql-text';
import type { Dialect, DialectSetup, OwnColumn, Sample, SqlEntry } from '../dialect';
import { listOf, matchesWhole } from '../sheet';
import type { Sheet, Sql } from '../sheet';
import { midnightOf, piecesIn, sinceMidnight, toInstant } from '../times';
import * as V from '../values';
import { Signatures, testInSql } from './w3c-signature';

const raw = String.raw;
const QUOTED = raw`"[^"]*+(?:""[^"]*+)*+"`;

interface Recipe {
  shape: string;
  rows: W3cRows;
  /** For each column, its first word and how many it takes. */
  places: ([at: number, count: number] | null)[];
}

/** With no date anywhere, the clock is kept as a column. */
const hasNoDate = ({ columns, header }: W3cRows): boolean =>
  header.date === null && !columns.some(({ field }) => field === 'date');

const keyOf = ({ field, name }: Column, rows: W3cRows): string =>
  field === 'clock' && hasNoDate(rows) ? `:${extraName('time')}` : (field ?? `:${extraName(name)}`);

function placeOf(value: string, words: string[]): [number, number] | null {
  const count = value.split(' ').length;
  const at = words.findIndex((_, from) => words.slice(from, from + count).join(' ') === value);
  return value === '-' ? null : [at, count];
}

export class W3cDialect implements Dialect {
  readonly learnsLater = true;
  /** The distinct row readers. Layouts that differ in nothing that matters here share one. */
  private readonly readers: W3cRows[] = [];
  private readonly readerOfLayout: (number | null)[];
  private readonly signatures: Signatures;
  private readonly recipes: Recipe[] = [];

  constructor(private readonly setup: DialectSetup) {
    const numbers = new Map<string, number>();
    this.readerOfLayout = setup.layouts.map((layout) => {
      if (!layout) return null;
      const reader = w3c.reader(layout.choice.settings as never, setup.environment) as W3cReader;
      reader.context = layout.context;
      const { rows } = reader;
      if (!rows) return null;
      const { fields, offset, earlier } = rows.header;
      const key = JSON.stringify([fields, offset, earlier, rows.unit, hasNoDate(rows)]);
      if (!numbers.has(key)) numbers.set(key, this.readers.push(rows) - 1);
      return numbers.get(key) as number;
    });
    this.signatures = new Signatures(this.readers.map(({ columns }) => columns));
    if (!setup.isFirstRound) return;
    for (const [readerIndex, rows] of this.readers.entries()) {
      const places = rows.columns.map((_, at): [number, number] => [at, 1]);
      this.recipes.push({ shape: `${readerIndex} ${places.length}`, rows, places });
    }
  }

  shapeOf(sheet: Sheet): Sql {
    const readerIndex = sheet.let(`get(${listOf(this.readerOfLayout, 'INT')}, layout)`);
    const words = this.wordsOf(sheet);
    const form = this.setup.isFirstRound
      ? `size(${words})`
      : this.signatures.inSql(sheet, readerIndex, words);
    return `concat(${readerIndex}, ' ', ${form})`;
  }

  learn({ layout, line }: Sample): void {
    const readerIndex = this.readerOfLayout[layout];
    if (
      this.setup.isFirstRound ||
      readerIndex === null ||
      /["\t]/.test(line) ||
      line.trim() !== line.replace(/^ +| +$/g, '')
    )
      return;
    const rows = this.readers[readerIndex];
    const words = line.split(' ').filter(Boolean);
    // A row that may be of an earlier header is handed back.
    if (rows.header.earlier?.some((fields) => fields.split(' ').length === words.length)) return;
    const values = rows.isSound(words) ? null : rows.repair(words);
    const signature = this.signatures.of(readerIndex, words);
    const shape = `${readerIndex} ${signature}`;
    if (!values || !signature || this.setup.known.has(shape)) return;
    this.setup.known.add(shape);
    this.recipes.push({ shape, rows, places: values.map((value) => placeOf(value, words)) });
  }

  recipeColumns(): OwnColumn[][] {
    return this.recipes.map(({ rows }) => {
      const keys = rows.columns.map((column) => keyOf(column, rows)).filter((key) => key[0] === ':');
      const clockFirst = [...keys.filter((key) => key === ':_time'), ...keys];
      return clockFirst.map((key) => ({ name: key.slice(1), always: true }));
    });
  }

  compile(entry: SqlEntry): void {
    const { sheet } = entry;
    entry.chooseRecipe(
      this.shapeOf(sheet),
      this.recipes.map(({ shape }) => shape),
    );
    if (!this.setup.isFirstRound) entry.parse = "'repaired'";
    const words = this.wordsOf(sheet);
    const unquoted = `IF(${matchesWhole('word', QUOTED)}, replace(substr(word, 2, length(word) - 2), '""', '"'), word)`;
    const texts = this.setup.isFirstRound
      ? sheet.let(`IF(contains(raw, '"'), transform(${words}, word -> ${unquoted}), ${words})`)
      : words;
    const values = new Map<string, Sql>();
    const keys = new Map(
      this.readers.map((rows) => [rows, rows.columns.map((column) => keyOf(column, rows))]),
    );
    const columns = new Map(this.recipes.flatMap(({ rows }) => rows.columns.map((c) => [keyOf(c, rows), c])));
    for (const [key, column] of columns) {
      const places = this.recipes.map(({ rows, places }) => places[keys.get(rows)?.lastIndexOf(key) ?? -1]);
      const at = entry.byRecipe(
        places.map((place) => place?.[0] ?? null),
        'INT',
      );
      const count = places.some((place) => place && place[1] > 1)
        ? entry.byRecipe(
            places.map((place) => place?.[1] ?? null),
            'INT',
          )
        : null;
      const value = sheet.let(
        count ? `array_join(slice(${texts}, ${at} + 1, ${count}), ' ')` : `get(${texts}, ${at})`,
      );
      values.set(key, value);
      if (key[0] === ':') entry.keep(key.slice(1), V.markedWholeOrText(value));
      if (key[0] === ':' && column.field) entry.fallBackIf(`${this.ofDay(sheet, value)} IS NULL`);
      const allowsSpaces = count
        ? `${count} > 1`
        : `get(${words}, ${at}) != ${value} OR contains(raw, '\\t')`;
      if (key[0] !== ':') this.read(entry, column, sheet.let(V.present(value)), allowsSpaces);
    }
    const target = values.get('path') ?? values.get('target');
    // Which of two queries wins depends on the order of the columns.
    if (target && values.has('query'))
      entry.fallBackIf(`(contains(${target}, '?') AND ${V.present(values.get('query') as Sql)} IS NOT NULL)`);
    this.readTime(entry, values.get('date'), values.get('clock'));
  }

  private wordsOf(sheet: Sheet): Sql {
    const bare = `array_remove(split(raw, ' '), '')`;
    const [hasTab, hasQuote] = [`contains(raw, '\\t')`, `contains(raw, '"')`];
    if (!this.setup.isFirstRound) return sheet.let(`IF(${hasTab} OR ${hasQuote}, NULL, ${bare})`);
    return sheet.let(`CASE
      WHEN ${hasTab} THEN IF(${hasQuote} OR trim(raw) != raw, NULL, split(raw, '\\t'))
      WHEN ${hasQuote} THEN regexp_extract_all(raw, ${literal(`${QUOTED}(?![^ ])|[^ ]++`)}, 0)
      ELSE ${bare} END`);
  }

  private each(entry: SqlEntry, pick: (rows: W3cRows) => number | null): Sql {
    return entry.byRecipe(
      this.recipes.map(({ rows }) => pick(rows)),
      'BIGINT',
    );
  }

  /** `allowsSpaces`: the value could have held real spaces, so a `+` in it does not stand for one. */
  private read(entry: SqlEntry, { field, kind }: Column, value: Sql, allowsSpaces: Sql): void {
    const { sheet } = entry;
    if (field === 'date' || field === 'clock' || field === null) return;
    if (kind.valid && this.setup.isFirstRound) entry.fallBackIf(`NOT ${testInSql(kind.valid, value)}`);
    if (field === 'client') entry.set({ client: V.clientOf(sheet, value) });
    else if (field === 'status' || field === 'bytes') entry.set({ [field]: `nullif(bigint(${value}), -1)` });
    else if (field === 'duration') {
      const nanos = this.each(entry, ({ unit }) => NANOS[unit]);
      entry.fallBackIf(V.isTooLong(value, nanos));
      entry.set({ duration: V.toMillis(value, nanos) });
    } else if (field === 'path' || field === 'target') {
      const hasHost = `NOT startswith(${value}, '/') AND ${testInSql(HOST_AND_PATH, value)}`;
      entry.set(V.targetOf(sheet, sheet.let(`IF(${hasHost}, concat('http://', ${value}), ${value})`)));
    } else if (field === 'agent' || field === 'referrer') {
      const plain = field === 'agent' ? `IF(${allowsSpaces}, ${value}, replace(${value}, '+', ' '))` : value;
      const isCloudFront = `${this.each(entry, ({ cloudFront }) => +cloudFront)} = 1`;
      const hasCloudFront = this.readers.some(({ cloudFront }) => cloudFront);
      entry.set({
        [field]: hasCloudFront ? `IF(${isCloudFront}, ${V.decodePercent(value)}, ${plain})` : plain,
      });
    } else entry.set({ [field]: value });
  }

  private ofDay(sheet: Sheet, clock: Sql): Sql {
    const pieces = piecesIn(sheet, clock, raw`(\d\d?):(\d\d)(?::(\d\d)(?:\.(\d+))?)?`, 'HMSf');
    return `IF(${pieces.H} = '', NULL, ${sinceMidnight(sheet, pieces)})`;
  }

  private readTime(entry: SqlEntry, date: Sql | undefined, clock: Sql | undefined): void {
    if (!clock) return;
    const { sheet } = entry;
    const ofDay = sheet.let(this.ofDay(sheet, clock));
    const has = (rows: W3cRows, wanted: string): boolean =>
      rows.columns.some((c) => keyOf(c, rows) === wanted);
    let wall = 'CAST(NULL AS BIGINT)';
    if (this.readers.some((rows) => has(rows, 'clock') && !has(rows, 'date'))) {
      const dates = this.setup.layouts.map((layout) =>
        layout?.context ? JSON.parse(layout.context).date : null,
      );
      const headerTime = sheet.let(`get(${listOf(dates, 'BIGINT')}, layout)`);
      const sameDay = sheet.let(`floor(${headerTime} / ${DAY}) * ${DAY} + ${ofDay}`);
      // A clock well before the header's has passed midnight.
      wall = `IF(${sameDay} < ${headerTime} - ${HOUR}, ${sameDay} + ${DAY}, ${sameDay})`;
    }
    if (date) {
      const midnight = midnightOf(
        { m: `substr(${date}, 6, 2)`, d: `substr(${date}, 9)` },
        `int(substr(${date}, 1, 4))`,
      );
      const dated = `IF(${matchesWhole(date, raw`\d{4}-\d\d-\d\d`)}, ${midnight} + ${ofDay}, NULL)`;
      wall = `IF(${this.each(entry, (rows) => +has(rows, 'date'))} = 1, ${dated}, ${wall})`;
    }
    wall = sheet.let(wall);
    const offset = this.each(entry, ({ header }) => header.offset);
    entry.fallBackIf(`(${wall} IS NULL AND ${this.each(entry, (rows) => +has(rows, 'clock'))} = 1)`);
    entry.set({ time: `coalesce(${wall} - ${offset}, ${toInstant(wall, entry.clock.logZone)})` });
  }
}
