// Repair looks at a row only through some tests of each word, and at which words are equal. Rows that agree in
// all of that are aligned alike, so one sample tells where the values of every such row lie.
import { ENDS_IN_CLOCK } from '../../../formats/web/w3c-align';
import { passes } from '../../../formats/web/w3c-columns';
import type { Column, Test } from '../../../formats/web/w3c-columns';
import { REPAIRED_STATUS } from '../../../formats/web/w3c-rows';
import { javaRegex } from '../../java-regex';
import { allOf, anyOf, listOf, matches } from '../sheet';
import type { Sheet, Sql } from '../sheet';

/** A row with more words too many or too few than this gets no signature. */
const MAX_SURPLUS = 6;
const SURPLUSES = Array.from({ length: 2 * MAX_SURPLUS + 1 }, (_, at) => at - MAX_SURPLUS);

export function testInSql(test: Test, text: Sql): Sql {
  if (test instanceof RegExp) return matches(text, javaRegex(test.source, test.flags));
  const parts = ('all' in test ? test.all : test.none).map((part) => testInSql(part, text));
  return 'all' in test ? allOf(...parts) : `(NOT ${anyOf(...parts)})`;
}

const testsOf = ({ kind, field }: Column): Test[] =>
  [kind.valid, kind.usual, kind.usualAfterSpace, field === 'status' && REPAIRED_STATUS].flatMap(
    (test) => test || [],
  );

export class Signatures {
  private readonly tests: Test[];

  /** `lists` are the distinct lists of columns. */
  constructor(private readonly lists: Column[][]) {
    this.tests = [...new Set([ENDS_IN_CLOCK, ...lists.flat().flatMap(testsOf)])];
  }

  of(list: number, words: string[]): string | null {
    const columns = this.lists[list];
    if (Math.abs(words.length - columns.length) > MAX_SURPLUS) return null;
    const marks = this.testsByWord(columns, words.length).map((wanted, at) => {
      const word = words[at];
      const bits = wanted.reduce((sum, test) => sum + (passes(this.tests[test], word) ? 2 ** test : 0), 0);
      return word === '-' ? word : `${bits}:${words.indexOf(word) + 1}`;
    });
    return marks.join(' ');
  }

  /** The same in SQL; null where `words` is. */
  inSql(sheet: Sheet, list: Sql, words: Sql): Sql {
    const masks = this.lists.map((columns) =>
      SURPLUSES.map((surplus) =>
        this.testsByWord(columns, columns.length + surplus).map((wanted) =>
          wanted.reduce((sum, test) => sum + 2 ** test, 0),
        ),
      ),
    );
    const counts = listOf(
      this.lists.map(({ length }) => length),
      'INT',
    );
    const band = `size(${words}) - get(${counts}, ${list}) + ${MAX_SURPLUS}`;
    const mask = sheet.let(`get(get(${listOf(masks, 'ARRAY<ARRAY<BIGINT>>')}, ${list}), ${band})`);
    const bits = this.tests.map(
      (test, at) => `IF((mask & ${2 ** at}L) != 0 AND ${testInSql(test, 'word')}, ${2 ** at}L, 0L)`,
    );
    const mark = `IF(word = '-', word, concat(${bits.join(' + ')}, ':', array_position(${words}, word)))`;
    return sheet.let(`array_join(zip_with(${words}, ${mask}, (word, mask) -> ${mark}), ' ')`);
  }

  /** A word is tried only in the columns near its place. Fewer tests make fewer signatures. */
  private testsByWord(columns: Column[], count: number): number[][] {
    const surplus = count - columns.length;
    return Array.from({ length: Math.max(count, 0) }, (_, at) => {
      const near = columns.slice(Math.max(0, at - Math.max(surplus, 0) - 1), at - Math.min(surplus, 0) + 2);
      return [...new Set([ENDS_IN_CLOCK, ...near.flatMap(testsOf)])].map((test) => this.tests.indexOf(test));
    });
  }
}
