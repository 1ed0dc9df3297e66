// The SQL version of workers/query/value-tests.ts. A missing value makes a condition null, which only NOT can tell from false.
import { SluiceError } from '../../core/api/errors';
import { foldCase, globCasings } from '../../core/filter/letter-case';
import { leavesOf, RAW } from '../../core/filter/tree';
import type { Comparison, Filter, Test } from '../../core/filter/tree';
import { DAY } from '../../core/time/zone';
import { ANY_CHARACTER, javaCharacter, javaRegex } from '../java-regex';
import { marked } from '../parsed-table';
import type { ParsedTable } from '../parsed-table';
import { literal } from '../sql-text';
import {
  columnOf,
  hasColumn,
  inCodeUnitOrder,
  joinedFrom,
  levelRank,
  matches,
  numberOf,
  textOf,
} from './columns';
import type { Column } from './columns';
import { every, floorDivision, numeral, some } from './expressions';
import { inNetwork } from './network-sql';
import { containing, folded } from './search-sql';

/** Each piece between stars is taken where it first fits, and never tried again, so no glob can take long. */
function globPattern(glob: string): string {
  const pieces = [''];
  for (const part of glob.match(/\\[*?]|[^]/gu) ?? []) {
    const plain = javaCharacter(part.replace(/^\\(?=.)/, '').codePointAt(0) ?? 0);
    if (part === '*') pieces.push('');
    else pieces[pieces.length - 1] += part === '?' ? ANY_CHARACTER : plain;
  }
  const [first, ...rest] = pieces;
  const last = rest.pop();
  const middle = rest.map((piece) => `(?>${ANY_CHARACTER}*?${piece})`).join('');
  return `\\A${first}${middle}${last === '' ? '' : `${last ? `${ANY_CHARACTER}*${last}` : ''}\\z`}`;
}

/** By arithmetic, since Spark would write a timestamp in the session's zone. */
function isoTime(millis: string): string {
  const part = (unit: number, count: number): string => `pmod(${millis}, ${unit * count}) div ${unit}`;
  const clock = [part(3_600_000, 24), part(60_000, 60), part(1000, 60), part(1, 1000)];
  return `concat(string(date_from_unix_date(int(${floorDivision(millis, DAY)}))), format_string('T%02d:%02d:%02d.%03dZ', ${clock.join(', ')}))`;
}

/** -1, 0 or 1, as an integer of any length is below, at or above a bound. Null for other text. */
function integerOrder(text: string, bound: bigint): string {
  const sign = bound < 0n ? -1 : 1;
  const wanted = String(bound * BigInt(sign));
  const digits = `trim(LEADING '-0' FROM ${text})`;
  const padded = `lpad(${digits}, ${wanted.length}, '0')`;
  return `CASE WHEN NOT ${matches(text, String.raw`\A-?\d+\z`)} OR ${text} IS NULL THEN NULL
    WHEN ${matches(text, String.raw`\A-0*[1-9]`)} != ${sign < 0} THEN ${-sign}
    WHEN length(${digits}) > ${wanted.length} OR ${padded} > '${wanted}' THEN ${sign}
    WHEN ${padded} = '${wanted}' THEN 0 ELSE ${-sign} END`;
}

function compared(column: Column, comparison: Comparison, bound: number | string): string {
  if (!/^[<>]=?$/.test(comparison)) throw new SluiceError('usage', `"${comparison}" is not a comparison.`);
  if (column.kind === 'level') return `${levelRank(column.sql)} ${comparison} ${numeral(Number(bound))}`;
  if (typeof bound === 'number') return `${numberOf(column)} ${comparison} ${numeral(bound)}`;
  if (/^-?\d+$/.test(bound)) return `${integerOrder(textOf(column), BigInt(bound))} ${comparison} 0`;
  return `${inCodeUnitOrder(textOf(column))} ${comparison} ${inCodeUnitOrder(literal(bound))}`;
}

function equal(column: Column, value: unknown): string {
  const { sql, kind } = column;
  if (typeof value === 'number' && (kind === 'whole' || kind === 'duration'))
    return `${sql} = ${numeral(value)}`;
  if (typeof value === 'boolean' && kind === 'flag') return `${sql} = ${value}`;
  return `${textOf(column)} = ${literal(String(value))}`;
}

function sameText(column: Column, text: string): string {
  const isSame = `${folded(textOf(column))} = ${literal(foldCase(text))}`;
  // A column of numbers holds 1.5 where the log and the user wrote 1.50.
  if (column.kind !== 'marked' || !/^-?\d+\.\d+$/.test(text)) return isSame;
  return some([isSame, `${column.sql} = ${literal(marked(Number(text)))}`]);
}

function testSql(field: string, column: Column, test: Test): string {
  const text = textOf(column);
  switch (test.is) {
    case 'present':
      return `${column.sql} IS NOT NULL`;
    case 'exactly':
      return equal(column, test.value);
    case 'text':
      return sameText(column, test.text);
    case 'glob':
      return some(
        globCasings(
          test.glob,
          matches(folded(text), globPattern(foldCase(test.glob))),
          matches(`lower(${text})`, globPattern(test.glob.toLowerCase())),
        ),
      );
    case 'network':
      return some([equal(column, test.network), inNetwork(text, test.network)]);
    case 'regex':
      return matches(
        field === 'time' ? isoTime(column.sql) : text,
        javaRegex(test.source, test.ignoreCase ? 'i' : ''),
      );
    case 'compare':
      return compared(column, test.comparison, test.value);
    case 'within':
      return every([compared(column, '>=', test.from), compared(column, '<', test.to)]);
  }
}

/** A condition that is true for the rows that a filter keeps, and false or null for the rest. */
export function filterSql(table: ParsedTable, filter: Filter | null | undefined): string {
  if (!filter) return 'true';
  if (filter.kind === 'not') return `(NOT coalesce(${filterSql(table, filter.part)}, false))`;
  if (filter.kind === 'contains') return containing(table, filter.text);
  if (filter.kind !== 'field')
    return (filter.kind === 'and' ? every : some)(filter.parts.map((part) => filterSql(table, part)));
  const { field, tests, otherwise } = filter;
  if (otherwise)
    return `IF(${hasColumn(table, field)}, ${filterSql(table, { kind: 'field', field, tests })}, ${filterSql(table, otherwise)})`;
  const column: Column = field === RAW ? { sql: RAW, kind: 'text' } : columnOf(table, field);
  return some(tests.map((test) => testSql(field, column, test)));
}

/** Whether a filter costs much more than reading a short column: it searches text, or needs a join. */
export const isCostly = (table: ParsedTable, filter: Filter): boolean =>
  leavesOf(filter).some(
    (leaf) =>
      leaf.kind === 'contains' ||
      leaf.field === RAW ||
      joinedFrom(table, leaf.field) !== null ||
      leaf.tests.some(({ is }) => is === 'regex' || is === 'glob' || is === 'network'),
  );
