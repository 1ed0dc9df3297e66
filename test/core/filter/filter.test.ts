import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseClauses, parseFilter } from '../../../core/filter/parse';
import { FilterError } from '../../../core/filter/tokens';
import { writeEquals, writeTimeRange } from '../../../core/filter/write';
import { defuse, undefuse } from '../../../core/text/csv';
import { valueTest } from '../../../workers/query/value-tests';

const parse = (text, zone = 'UTC') => parseFilter(text, { fields: ['s-port', 'my column'], zone });

it.each([
  ['stauts:404', 1, /Did you mean "status"/],
  ['a duration>fast', 12, /not a duration/],
  ['(a OR b', 1, /never closed/],
  ['a status:5) b', 11, /closes nothing/],
  ['a OR', 3, /must follow/],
  ['OR a', 1, /must come before/],
  ['path:"/a', 6, /quote is never closed/],
  ['status:', 1, /value must follow/],
  ['agent~"("', 7, /not a regular expression/],
  ['time>2026-02-30', 6, /not a time/],
  ['is:eror', 4, /Did you mean "error"/],
  ['client:10.0.0.0/33', 8, /not a network/],
  [`${'('.repeat(101)}a OR b`, 101, /nested/],
])('says where and why %s is wrong', (text, position, reason) => {
  expect(() => parse(text)).toThrow(`position ${position}:`);
  expect(() => parse(text)).toThrow(reason);
});

it.each(['https://example.com/a?b=c', '10:00:00', 'fe80::1', 'save()', 'or', '/a/b'])(
  'takes %s as text to search for',
  (text) => {
    expect(parse(text)).toEqual({ kind: 'contains', text });
  },
);

it('binds NOT before AND before OR', () => {
  expect(parse('a -b OR c')).toEqual(parse('(a AND (NOT b)) OR c'));
  expect(
    parseClauses('a (b OR c) -d', { fields: [], zone: 'UTC' }).map(({ from, to }) => [from, to]),
  ).toEqual([
    [0, 1],
    [2, 10],
    [11, 13],
  ]);
});

it('reads times in the display zone, over a change of the clocks', () => {
  expect(parse('time:2026-03-29', 'Europe/Paris').tests).toEqual([
    { is: 'within', from: Date.parse('2026-03-28T23:00Z'), to: Date.parse('2026-03-29T22:00Z') },
  ]);
  const range = { from: Date.parse('2026-10-25T00:30Z'), to: Date.parse('2026-10-25T01:30:00.5Z') };
  expect(parse(writeTimeRange(range, 'Europe/Paris')).parts.map(({ tests }) => tests[0].value)).toEqual([
    range.from,
    range.to,
  ]);
});

it.each([
  ['/a/*/c', '/A/b/b/C', true],
  ['/a/?', '/a/😀', true],
  ['/a/?', '/a/', false],
  ['*a*a*a*a*a*a*a*a*b', 'a'.repeat(500), false],
  ['5\\*5', '5*5', true],
  ['5\\*5', '555', false],
])('matches the glob %s', (glob, value, expected) => {
  expect(valueTest('path', parse(`path:${glob}`).tests)(value)).toBe(expected);
});

const hostile = fc.string({ unit: fc.constantFrom(...'"\\()*?,:=~<-\' \t\n\x1b\u202eaORu{1}é') });

it('writes any value so that it is read back exactly', () => {
  const property = fc.property(hostile, (value) => {
    expect(parse(writeEquals('my column', value))).toEqual({
      kind: 'field',
      field: 'my column',
      tests: [{ is: 'exactly', value }],
    });
    expect(undefuse(defuse(value))).toBe(value);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

it('fails on any text only with a position inside it', () => {
  const property = fc.property(hostile, (text) => {
    try {
      parse(text);
    } catch (error) {
      expect(error).toBeInstanceOf(FilterError);
      expect(error.span.from).toBeLessThanOrEqual(text.length);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});
