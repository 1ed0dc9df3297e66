import fc from 'fast-check';
import { expect, test } from 'vitest';
import { messagePattern, requestPattern } from '../../../core/fields/pattern';
import { parseFilter } from '../../../core/filter/parse';
import { foldPatterns } from '../../../workers/insight/fold-patterns';
import { valueTest } from '../../../workers/query/value-tests';

const NAMES = ['ann', 'bob', 'cy', 'dee', 'eve', 'fred', 'gus', 'hal', 'ivy', 'jing'];
const ids = (count, seed) =>
  fc.sample(fc.stringMatching(/^[g-z]{9}$/), { seed, numRuns: count, unbiased: true });

function labelsOf(patterns) {
  const templateOf = foldPatterns(patterns, true);
  return [...new Set(patterns.map(templateOf).map(({ label }) => label))].sort();
}
const folded = (...messages) => labelsOf(messages.flat().map(messagePattern));

test('names, ids without digits, dates, units, flags, lists and asides fold', () => {
  expect(folded(NAMES.map((name) => `mail for ${name} was queued`))).toEqual(['mail for <*> was queued']);
  const [from, to] = [ids(40, 1), ids(40, 2)];
  expect(folded(from.map((id, at) => `moved ${id} into bucket ${to[at]} in 3 ms`))).toEqual([
    'moved <*> into bucket <*> in <*> ms',
  ]);
  expect(folded('lease ends Mon Mar 2 10:00:00 CET 2026', 'lease ends Fri Oct 9 08:00:00 CEST 2026')).toEqual(
    ['lease ends <*> <*> <*> <*> <*> <*>'],
  );
  expect(folded('wrote 1 file, 3 KB', 'wrote 2 files, 9 MB')).toEqual(['wrote <*> <*>, <*> <*>']);
  expect(folded('sync user=ann dry=true', 'sync user=bob dry=false')).toEqual(['sync user=<*> dry=<*>']);
  expect(folded('evicting 1', 'evicting 1 2 3 4 5')).toEqual(['evicting <*> …']);
  expect(folded('sent 90 bytes in all', 'sent 9000 bytes (9 KB) in all')).toEqual([
    'sent <*> bytes (<*> KB) in all',
  ]);
});

test('a name that was learnt in one message is known in another', () => {
  const rare = ['quota of ann is nearly full', 'quota of bob is nearly full'];
  expect(folded(rare)).toHaveLength(2);
  expect(
    folded(
      rare,
      NAMES.map((name) => `mail for ${name} was queued`),
    ),
  ).toContain('quota of <*> is nearly full');
});

test.for([
  ['verdicts', ['failed', 'succeeded', 'ok', 'aborted'].map((word) => `nightly backup of disk ${word}`)],
  ['verbs', ['opened', 'closed', 'locked', 'renamed'].map((word) => `file was ${word} by owner`)],
  ['exceptions', ['Key', 'Type', 'Value', 'Name'].map((word) => `job died with ${word}Error in step 3`)],
  [
    'error codes',
    ['ECONNRESET', 'ETIMEDOUT', 'ENOENT', 'EPIPE', 'EACCES', 'EMFILE'].map(
      (code) => `call to api gave ${code}`,
    ),
  ],
  [
    'reasons',
    ['quota', 'deadlock', 'overflow'].flatMap((why) => [
      `could not save reason=${why}`,
      `the save has failed: ${why}`,
    ]),
  ],
  [
    'frames',
    NAMES.map(
      (name) => `Error: no\n    at ${name} (a.js:1:1)\n    at run (a.js:2:1)\n    at main (a.js:3:1)`,
    ),
  ],
  ['things that failed', ['socket', 'file', 'database'].map((thing) => `could not open ${thing}`)],
  ['sentences', ['the disk is very slow', 'the pool is nearly empty', 'the queue is quite long']],
])('%s stay apart', ([, messages]) => {
  expect(folded(messages)).toHaveLength(messages.length);
});

test('a failure is not hidden among names', () => {
  expect(folded([...NAMES, 'failed'].map((word) => `import of user ${word}`))).toEqual([
    'import of user <*>',
    'import of user failed',
  ]);
});

test('a route with many names is one, and a few routes side by side stay apart', () => {
  const paths = [...ids(60, 3).map((id) => `/shop/${id}/price`), ...NAMES.map((name) => `/api/${name}`)];
  expect(labelsOf(paths.map((path) => requestPattern('GET', path, 500)))).toEqual([
    ...NAMES.map((name) => `GET /api/${name} 500`),
    'GET /shop/<*>/price 500',
  ]);
});

function keeps(filter) {
  if (filter.kind === 'field') return valueTest(filter.field, filter.tests);
  const parts = (filter.parts ?? [filter.part]).map(keeps);
  if (filter.kind === 'not') return (value) => !parts[0](value);
  return (value) => parts[filter.kind === 'and' ? 'every' : 'some']((part) => part(value));
}

test('folding does not depend on order, and each term keeps exactly its patterns', () => {
  const word = fc.constantFrom(
    ...NAMES,
    ...'7 7 7 failed closed KB s Jun Mon true ( ) (7) a*b \\ " é , \u202e'.split(' '),
    '',
  );
  const start = fc.constantFrom('job was run by ', 'job was run k=', 'job was run j=', 'say "', 'x|', '');
  const message = fc
    .tuple(start, fc.array(word, { minLength: 1, maxLength: 3 }), fc.constantFrom(' ', ' on ', ':'))
    .map(([first, words, gap]) => messagePattern(first + words.join(gap)));
  const request = fc
    .tuple(fc.stringMatching(/^[a-h"]{1,2}7?$/), fc.constantFrom('', '/x', ' y'))
    .map(([name, end]) => requestPattern('GET', `/a/${name}${end}`, 404));
  const lists = fc.array(fc.oneof(message, message, request), {
    minLength: 200,
    maxLength: 600,
    size: 'max',
  });
  fc.assert(
    fc.property(lists, (list) => {
      const patterns = [...new Set(list)].filter(Boolean);
      const templates = patterns.map(foldPatterns(patterns, true));
      for (const order of [[...patterns].reverse(), [...patterns].sort()])
        expect(patterns.map(foldPatterns(order, true))).toEqual(templates);
      for (const term of new Set(templates.map((template) => template.term))) {
        const kept = patterns.filter(keeps(parseFilter(term, { fields: null, zone: 'UTC' })));
        expect(kept, term).toEqual(patterns.filter((_, at) => templates[at].term === term));
      }
    }),
    { seed: 1, numRuns: Number(process.env.RUNS ?? 20) },
  );
});
