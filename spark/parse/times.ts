// Timestamps in SQL. An expression is null for text that it cannot parse, and the line then falls back.
import { MONTHS } from '../../core/time/months';
import { OFFSET, SERVER_SPELLINGS } from '../../core/time/spellings';
import { DAY, HOUR, MINUTE, parseOffset, ZONE_HOURS } from '../../core/time/zone';
import { literal } from '../sql-text';
import { groupsOf, matchesWhole } from './sheet';
import type { Sheet, Sql } from './sheet';

const raw = String.raw;

/** The text of each piece of a time, by strftime's letter. `f` is the fraction, and an empty piece is absent. */
export type SqlPieces = Partial<Record<string, Sql>>;

/** What a timestamp may leave out. */
export interface SqlClock {
  logZone: string;
  /** When the row's file was last written. */
  modified: Sql;
}

function regionOf(zone: string): Sql {
  const { timeZone } = new Intl.DateTimeFormat(
    'en',
    zone === 'local' ? {} : { timeZone: zone },
  ).resolvedOptions();
  return literal(timeZone);
}

export function toInstant(wall: Sql, zone: string): Sql {
  const offset = parseOffset(zone);
  if (offset !== null) return `(${wall} - (${offset}))`;
  return `unix_millis(to_utc_timestamp(timestamp_millis(${wall}), ${regionOf(zone)}))`;
}

function toWall(instant: Sql, zone: string): Sql {
  const offset = parseOffset(zone);
  if (offset !== null) return `(${instant} + (${offset}))`;
  return `unix_millis(from_utc_timestamp(timestamp_millis(${instant}), ${regionOf(zone)}))`;
}

const numberOf = (piece: Sql | undefined, absent = 0): Sql =>
  piece ? `coalesce(int(${piece}), ${absent})` : `${absent}`;

const fractionOf = ({ f }: SqlPieces): Sql => (f ? `int(rpad(${f}, 3, '0'))` : '0');

export function sinceMidnight(sheet: Sheet, pieces: SqlPieces): Sql {
  const written = numberOf(pieces.H ?? pieces.I);
  const half = pieces.p && `IF(startswith(lower(${pieces.p}), 'p'), 12, 0)`;
  const hour = half ? `IF(${written} <= 12, ${written} % 12 + ${half}, ${written})` : written;
  const [h, m, s] = [hour, numberOf(pieces.M), numberOf(pieces.S)];
  return sheet.let(
    `IF(${h} <= 23 AND ${m} <= 59 AND ${s} <= 60, ((${h} * 60L + ${m}) * 60 + ${s}) * 1000 + ${fractionOf(pieces)}, NULL)`,
  );
}

export function midnightOf(pieces: SqlPieces, year: Sql): Sql {
  const names = `array(${MONTHS.map(literal).join(', ')})`;
  const month = pieces.b
    ? `int(array_position(${names}, lower(substr(${pieces.b}, 1, 3))))`
    : pieces.m
      ? `int(${pieces.m})`
      : '1';
  const date = `make_date(${year}, ${month}, ${pieces.d ? `int(${pieces.d})` : 1})`;
  return `IF(${year} >= 1000, unix_date(${date}) * ${DAY}L, NULL)`;
}

function wallOf(sheet: Sheet, pieces: SqlPieces, { modified, logZone }: SqlClock): Sql {
  const ofDay = sinceMidnight(sheet, pieces);
  const wallIn = (year: Sql): Sql => `(${midnightOf(pieces, year)} + ${ofDay})`;
  if (pieces.Y) return wallIn(`int(${pieces.Y})`);
  if (pieces.y) return wallIn(`(int(${pieces.y}) + IF(int(${pieces.y}) < 69, 2000, 1900))`);
  if (!pieces.d) {
    const limit = `${toWall(modified, logZone)} + ${HOUR}`;
    return `IF(${pieces.H ?? pieces.I ?? pieces.M ?? "''"} != '', floor((${limit} - ${ofDay}) / ${DAY}) * ${DAY} + ${ofDay}, NULL)`;
  }
  const latest = `year(date_from_unix_date(int(${modified} DIV ${DAY} + 1)))`;
  const [thisYear, lastYear] = [latest, `(${latest} - 1)`].map((year) => sheet.let(wallIn(year)));
  return `IF(${thisYear} <= ${modified} + ${DAY}, ${thisYear}, ${lastYear})`;
}

const NAMED_HOURS = Object.entries({ ...ZONE_HOURS, Z: 0, z: 0, UTC: 0, GMT: 0 });

function instantSql(wall: Sql, zone: Sql | undefined, logZone: string, named: boolean): Sql {
  if (!zone) return toInstant(wall, logZone);
  const ambiguous = ['', ...NAMED_HOURS.flatMap(([name, hours]) => (named && hours === null ? name : []))];
  const known = NAMED_HOURS.filter(([, hours]) => hours !== null && (named || hours === 0));
  const size = `(int(substr(${zone}, 2, 2)) * ${HOUR} + IF(length(${zone}) > 3, int(right(${zone}, 2)), 0) * ${MINUTE})`;
  return `CASE WHEN ${zone} IN (${ambiguous.map(literal).join(', ')}) THEN ${toInstant(wall, logZone)}
    WHEN ${zone} = '+0000' THEN ${wall}
    WHEN ${matchesWhole(zone, OFFSET)} THEN ${wall} - IF(startswith(${zone}, '-'), -1, 1) * ${size}
    ELSE ${wall} - map(${known.map(([name, hours]) => `'${name}', ${(hours ?? 0) * HOUR}`).join(', ')})[${zone}] END`;
}

/** With `named`, a zone may be an abbreviation such as CET. */
export function timeFromPieces(sheet: Sheet, pieces: SqlPieces, clock: SqlClock, named = false): Sql {
  if (pieces.s) return sheet.let(`bigint(${pieces.s}) * 1000 + ${fractionOf(pieces)}`);
  return sheet.let(instantSql(sheet.let(wallOf(sheet, pieces, clock)), pieces.z, clock.logZone, named));
}

/** Each letter names one group of the pattern. */
export function piecesIn(sheet: Sheet, text: Sql, pattern: string, letters: string): SqlPieces {
  const groups = groupsOf(sheet, text, pattern, letters.length);
  return Object.fromEntries(groups.map((group, at) => [letters[at], group]));
}

const CLOCK = raw`(\d\d):(\d\d):(\d\d)`;

export type TimeSyntax = 'iso-time' | 'clf-time' | 'epoch';

/** Where a record's time is in none of the three, these are the next most common. */
const YEAR_FIRST = raw`(\d{4})[-/](\d\d)[-/](\d\d)[T ]${CLOCK}(?:[.,](\d+))?(?: ?(Z|UTC|${OFFSET}))?`;
const PATTERNS = {
  ...SERVER_SPELLINGS,
  'year-first': [YEAR_FIRST, 'YmdHMSfz'],
};

export function timeOf(sheet: Sheet, text: Sql, syntax: TimeSyntax | 'year-first', clock: SqlClock): Sql {
  if (syntax !== 'epoch') {
    const [pattern, letters] = PATTERNS[syntax];
    return timeFromPieces(sheet, piecesIn(sheet, text, pattern, letters), clock);
  }
  const digits = `length(substring_index(${text}, '.', 1))`;
  const millis = `bigint(rpad(replace(${text}, '.'), IF(${digits} % 3 = 0, 12, 13), '0'))`;
  return sheet.let(
    `IF(${matchesWhole(text, raw`[1-9]\d{8,18}(?:\.\d+)?`)} AND ${digits} % 3 != 2, ${millis}, NULL)`,
  );
}

/** A time in any of the usual spellings. Its first characters tell which to try. */
export function anyTimeOf(sheet: Sheet, text: Sql, clock: SqlClock): Sql {
  const kind = sheet.let(
    `CASE WHEN substr(${text}, 5, 1) IN ('-', '/') THEN 0 WHEN contains(${text}, '/') THEN 1 ELSE 2 END`,
  );
  const times = (['year-first', 'clf-time', 'epoch'] as const).map((syntax, at) =>
    timeOf(sheet, sheet.let(`IF(${kind} = ${at}, ${text}, NULL)`), syntax, clock),
  );
  return sheet.let(`coalesce(${times.join(', ')})`);
}
