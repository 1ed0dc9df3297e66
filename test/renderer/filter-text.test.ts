import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  fixedSuggestions,
  completionSiteAt,
  narrowingText,
  valueSuggestions,
} from '../../renderer/panels/filter/completion';
import { isSafeRegex, markersOf, markText } from '../../renderer/panels/lines/marking';
import {
  readFilter,
  slowerThanTerm,
  timeBounds,
  valueTerms,
  withoutClauses,
  withTerms,
} from '../../renderer/text/clauses';

const fields = ['time', 'path', 'status', 'duration', 'method'];
const read = (text) => readFilter(text, { fields, zone: 'UTC' });
const add = (text, terms, replacing?) => withTerms(read(text).clauses, terms, replacing);

test('a click narrows the whole of a filter, alternatives included', () => {
  expect(add('a OR b', 'is:error')).toBe('(a OR b) is:error');
  expect(add('(a) OR (b)', 'c')).toBe('((a) OR (b)) c');
  expect(add('(a OR b) c', 'd')).toBe('(a OR b) c d');
  expect(withoutClauses(read('a AND NOT b c').clauses, ['a'])).toBe('NOT b c');
});

test('a term is added once, and takes the place of its opposite', () => {
  expect(add('status:500 x', 'status:500')).toBe('status:500 x');
  expect(add('status:500 x', '-status:500')).toBe('x -status:500');
});

test('a click knows a term by its meaning, and leaves what was typed as it is', () => {
  expect(add('status = 500 or not found', 'is:error')).toBe('(status = 500 or not found) is:error');
  expect(add('status = 500 Error: x', 'status:500')).toBe('status = 500 Error: x');
  expect(add('not status = 500 x', 'status:500')).toBe('x status:500');
  expect(add('why not', 'status:500')).toBe('"why" "not" status:500');
});

test('adding or removing a clause never changes what the others mean', () => {
  const words = `status path path: status:404 path:a, time>2026-03-01 10:00 duration>1 s = > 500 in or not and OR && ! -a (a b) "c 'd e' x`;
  const texts = fc.array(fc.constantFrom(...words.split(' ')), { minLength: 1, maxLength: 6 });
  const filtersIn = (text) => read(text).clauses.map(({ filter }) => filter);
  const property = fc.property(texts, fc.nat(), (parts, place) => {
    const { clauses } = read(parts.join(' '));
    fc.pre(clauses.length > 0);
    const before = clauses.map(({ filter }) => filter);
    expect(filtersIn(withTerms(clauses, 'method="a b"'))).toEqual([...before, read('method="a b"').filter]);
    const { text: removed } = clauses[place % clauses.length];
    expect(filtersIn(withoutClauses(clauses, [removed]))).toEqual(
      before.filter((_, at) => clauses[at].text !== removed),
    );
  });
  fc.assert(property, { seed: 4, numRuns: 2000 });
});

test('a new range takes the place of the old limits on its field only', () => {
  expect(add('time:2026-03-01 duration>5 x', 'time>=2026-03-01T10:00Z', 'time')).toBe(
    'duration>5 x time>=2026-03-01T10:00Z',
  );
});

test('a clicked value gives a filter for exactly that value, whatever it holds', () => {
  fc.assert(
    fc.property(
      fc.string({ unit: 'binary' }),
      fc.string({ unit: fc.constantFrom(...'"\\ (),*-OR') }),
      (any, awkward) => {
        const value = any + awkward;
        expect(read(add('a OR b', valueTerms('path', value, 'UTC'))).clauses[1].filter).toEqual({
          kind: 'field',
          field: 'path',
          tests: [{ is: 'exactly', value }],
        });
      },
    ),
    { seed: 4 },
  );
});

test('a clicked day is as long as the clocks make it', () => {
  const from = Date.parse('2026-10-25T00:00+02:00');
  const bounds = timeBounds(read(valueTerms('day', from, 'Europe/Paris')).clauses);
  expect(bounds).toEqual({ from, to: from + 25 * 3_600_000 });
});

test('a clicked percentile keeps the entry that it stands for, though it may be 1% too high', () => {
  fc.assert(
    fc.property(fc.double({ min: 1000, max: 1e8, noNaN: true }), (real) => {
      expect(read(slowerThanTerm(real * 1.01)).filter.tests[0].value).toBeLessThanOrEqual(real);
    }),
    { seed: 4 },
  );
});

test('completion replaces the word at the caret and nothing else', () => {
  const text = 'a -(dur b';
  expect(fixedSuggestions(text, completionSiteAt(text, 7, fields), fields)[0]).toMatchObject({
    text: 'a -(duration> b',
    caret: 13,
  });
  const complete = (typed, value) =>
    valueSuggestions(typed, completionSiteAt(typed, typed.length, fields), [{ value, hint: '' }])[0].text;
  expect(complete('cs-method:GET,po', 'POST')).toBe('cs-method:GET,POST');
  expect(complete('path:/a', '/a b')).toBe('path:"/a b"');
  expect(complete('path:/a', '/a*')).toBe('path="/a*"');
  expect(complete('a or method = po', 'POST')).toBe('a or method = POST');
  expect(complete('status:404, method in (GET, po', 'POST')).toBe('status:404, method in (GET, POST');
  expect(complete("it's status:404||!method:po", 'POST')).toBe("it's status:404||!method:POST");
  expect(complete('path in (/b, /a', '/a*')).toBe('path in (/b, "/a\\*"');
  for (const typed of ['"meth', "'a meth", '“a meth', 'status >= m', 'Layer3.java:m'])
    expect(completionSiteAt(typed, typed.length, fields), typed).toBeNull();
  expect(completionSiteAt('status:404&&!meth', 17, fields)).toMatchObject({ typed: 'meth', field: null });
});

test('values are suggested from the rows that the earlier terms keep, unless the new term widens them', () => {
  const earlier = (typed) => narrowingText(typed, completionSiteAt(typed, typed.length, fields)).trim();
  expect(['a method:', 'a and method = ', 'a or method:', 'a || method:'].map(earlier)).toEqual([
    'a',
    'a',
    '',
    '',
  ]);
});

test('what is searched for is marked, and what is excluded is not', () => {
  const markers = markersOf(read('A.B -c path:/api/*').filter, [{ text: 'x', colour: 'pink' }]);
  const marks = (field) => markText('a.b aXb c /api/', markers, field).filter(({ colour }) => colour);
  expect(marks('path').map(({ text, colour }) => `${text} ${colour}`)).toEqual([
    'a.b match',
    'X pink',
    '/api/ match',
  ]);
  expect(marks('method')).toHaveLength(2);
});

test('a regular expression that could run away is not run in the page', () => {
  expect(['bot|spider', 'time(d )?out', 'id=\\d+', '[(+]+'].every(isSafeRegex)).toBe(true);
  expect(['(a+)+$', '(a|a)*b', '.*.*.*x', '(a)\\1', 'a?a?a?a?a?a?a?a?b'].some(isSafeRegex)).toBe(false);
});
