import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { foldParts, partsOf } from '../../renderer/panels/detail/block-parts';
import { kindsOfLines } from '../../core/text/stack-trace';
import { excerptOf, hiddenMatch } from '../../renderer/panels/lines/excerpt';
import { withTimeSteps } from '../../renderer/panels/lines/line-times';
import { firstMatch, markersOf, textMarker } from '../../renderer/panels/lines/marking';
import { shortNames } from '../../renderer/text/short-names';

const check = (property) => fc.assert(property, { seed: 16, numRuns: 150 });
const filler = fc
  .array(fc.tuple(fc.constantFrom('a', 'word ', '日本', '\n', '\n\tat java.X.y()', '.'), fc.nat(900)), {
    maxLength: 5,
  })
  .map((runs) => runs.map(([text, count]) => text.repeat(count)).join(''));
const needle = [textMarker('needle', 'find')];

describe('a match', () => {
  it('is within the room of its excerpt', () =>
    check(
      fc.property(filler, filler, fc.integer({ min: 10, max: 200 }), (before, after, room) => {
        const row = { id: 0, raw: '', fields: { message: `${before}NEEDLE${after}` } };
        const excerpt = excerptOf(hiddenMatch(row, [], needle, ['message']), room);
        const upToMatch = excerpt.slice(0, excerpt.indexOf('NEEDLE') + 6);
        expect(excerpt).toMatch(/^[^\n]*NEEDLE[^\n]*$/);
        expect(upToMatch.replace(/[日本]/g, '..').length).toBeLessThanOrEqual(room);
      }),
    ));

  it('is never folded away or cut in two, and no text is lost to folding', () =>
    check(
      fc.property(filler, filler, (before, after) => {
        const text = `${before.repeat(3)}NEEDLE${after}`;
        const parts = partsOf(text, false, needle);
        const items = foldParts(parts, needle, undefined, []);
        expect(items.some((item) => parts[item as number]?.text.includes('NEEDLE'))).toBe(true);
        const covered = items.flatMap((item) =>
          typeof item === 'number' ? parts[item] : parts.slice(item.from, item.to),
        );
        expect(covered.map((part) => part.text).join('')).toBe(text.replaceAll('\n', ''));
      }),
    ));

  it('of an expression is found far into a text, and a cut is not taken for its start', () => {
    const markers = (source) =>
      markersOf({ kind: 'field', field: 'raw', tests: [{ is: 'regex', source, ignoreCase: true }] }, []);
    const text = `b${'a'.repeat(9000)} id=42`;
    expect(firstMatch(text, markers('id=\\d+'))).toMatchObject({ from: 9002, to: 9007 });
    expect(firstMatch(text, markers('^a+'))).toBeUndefined();
    expect(firstMatch('timed out after 5 ms', markers('out.*after.*ms'))).toMatchObject({ from: 6 });
  });
});

it.each([
  [
    'Java',
    'a.OuterException: x\n\tat a.B.c(B.java:1)\nCaused by: a.Middle\nCaused by: a.Root\n\tSuppressed: a.S\n\tCaused by: a.T',
    3,
  ],
  ['.NET', 'System.OuterException: x\n ---> System.RootException: y\n   at A.B()', 1],
  ['Node', 'Error: x\n    at f (a.js:1:1) {\n  [cause]: TypeError: y\n      at g (a.js:2:1)', 2],
  [
    'Python',
    'Traceback (most recent call last):\n  File "a.py", line 1\n    f()\nsocket.timeout: x\n\nDuring handling:\nTraceback (most recent call last):\n  File "a.py", line 2\n    g()\nValueError: y',
    3,
  ],
  ['a lone exception', 'a.OnlyException: x\n\tat a.B.c(B.java:1)', -1],
])('finds the root cause in a trace of %s', (_, trace, line) => {
  expect(kindsOfLines(trace.split('\n')).indexOf('root')).toBe(line);
});

it('sees a pause only where it is long for its part of the log', () => {
  const pauses = (seconds) =>
    withTimeSteps(
      seconds.map((second, id) => ({
        id,
        raw: '',
        fields: { time: second === null ? null : second * 1000 },
      })),
    )
      .filter((line) => line.followsPause)
      .map(({ id }) => id);
  expect(pauses([0, 1, 2, null, 4000, 4001, 4050])).toEqual([4]);
  expect(pauses([0, 3600, 7200, 10_800, 14_400])).toEqual([]);
  expect(pauses(Array.from({ length: 30 }, (_, at) => Math.floor(at / 3) * 300))).toEqual([]);
});

it('names each file by as little of its path as tells it apart', () => {
  const paths = ['/x/a/app.log', 'C:\\x\\b\\app.log', '/y/a/app.log', '/x/web.log', 'app.log'];
  const names = shortNames(paths);
  expect(paths.map((path) => names.get(path))).toEqual([
    'x/a/app.log',
    'b/app.log',
    'y/a/app.log',
    'web.log',
    'app.log',
  ]);
});
