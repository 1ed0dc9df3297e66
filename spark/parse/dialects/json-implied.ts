// What some writers of JSON imply rather than name: Serilog, MongoDB, Log4j 2, and Sluice in its exports.
import { LETTERS } from '../../../core/fields/levels';
import { literal } from '../../sql-text';
import type { SqlEntry } from '../dialect';
import { allOf, firstOf, matchesWhole } from '../sheet';
import type { Sql } from '../sheet';

interface Value {
  key: string;
  text: Sql;
  marked: Sql;
}

interface Conditions {
  isExported: Sql;
  /** Whether the row's keys, in their order, pass a test. */
  where(test: (keys: string[]) => boolean): Sql;
}

/** Sets fields that no key has filled. Gives, by key, when that value is no column of the log. */
export function readImplied(
  entry: SqlEntry,
  values: Value[],
  { isExported, where }: Conditions,
): Map<string, Sql> {
  const find = (key: string, part: 'text' | 'marked' = 'text'): Sql =>
    firstOf(values.filter((value) => value.key === key).map((value) => value[part]));
  const [isSerilog, isMongo] = ['@t', 't.$date'].map((first) => where((keys) => keys[0] === first));

  if (isSerilog !== 'false')
    entry.set({
      level: `IF(${allOf(
        isSerilog,
        where((keys) => !keys.includes('@l')),
      )}, 'info', NULL)`,
    });
  if (isMongo !== 'false') {
    const letters = `map(${Object.entries(LETTERS).flat().map(literal)})`;
    entry.set({ level: `IF(${isMongo}, ${letters}[substr(${find('s')}, 1, 1)], NULL)` });
  }
  const second = find('instant.epochSecond');
  if (second !== 'NULL') {
    const millis = `floor(double(${find('instant.nanoOfSecond')}) / 1e6)`;
    const time = `bigint(${second}) * 1000 + IF(${millis} BETWEEN 0 AND 999, ${millis}, 0)`;
    entry.fallBackIf(`(${second} IS NOT NULL AND (${isSerilog} OR ${isMongo}))`);
    entry.set({ time: `IF(${matchesWhole(second, String.raw`\d{9,10}`)}, ${time}, NULL)` });
  }
  if (isExported === 'false') return new Map();

  entry.parse = `IF(${isExported} AND ${find('parse')} = 'repaired', 'repaired', 'ok')`;
  entry.fallBackIf(`(${isExported} AND (${find('parse')} = 'unparsed' OR ${find('error')} IS NOT NULL))`);
  entry.set({
    error: `IF(${isExported}, map('ftrue', true, 'ffalse', false)[${find('error', 'marked')}], NULL)`,
  });
  const isShadowed = (key: string): Sql =>
    allOf(
      isExported,
      where((keys) => keys.includes(`_${key}`)),
    );
  return new Map([
    ...['route', 'error', 'parse'].map((key): [string, Sql] => [key, isExported]),
    ...['file', 'line'].map((key): [string, Sql] => [key, isShadowed(key)]),
  ]);
}
