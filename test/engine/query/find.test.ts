import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { scratchFolder, withLog } from '../../support/engine';
import { makeLog } from '../../support/logs';

const scratch = scratchFolder();
const files = ['combined', 'application'].map((kind) =>
  scratch.write(`${kind}.log`, makeLog(kind, { entries: 400, damaged: 0.03 })),
);
const term = fc.constantFrom(
  'is:error',
  'timeout',
  'level:warn',
  'line<3',
  'line>395',
  'nowhere',
  '-nowhere',
);
const idsOf = (rows) => rows.map(({ id }) => id);
const check = (property) => fc.assert(property, { seed: 16, numRuns: 60 });

describe.each([
  ['one file', files.slice(1)],
  ['merged files', files],
])('in %s', (_, paths) => {
  const open = (use) => withLog(paths, use, { shardBytes: 5000 });

  it('lists and exports the rows around each match, once each and in order', () =>
    open(async ({ filter, rows, exported }) => {
      const all = await rows();
      await check(
        fc.asyncProperty(term, fc.constantFrom(1, 2, 7, 5000), async (text, context) => {
          const matches = new Set(idsOf(await rows({ filter: filter(text) })));
          const isNear = all.map((_, at) =>
            all.slice(Math.max(0, at - context), at + context + 1).some(({ id }) => matches.has(id)),
          );
          const expected = all.flatMap(({ id, raw }, at) => {
            const followsBreak = !isNear[at - 1] && at > isNear.indexOf(true);
            return isNear[at] ? [{ id, raw, isContext: !matches.has(id), followsBreak }] : [];
          });
          const query = { filter: filter(text), context };
          const listed = (await rows(query)).map(({ id, raw, isContext = false, followsBreak = false }) => ({
            id,
            raw,
            isContext,
            followsBreak,
          }));
          expect(listed).toEqual(expected);
          expect(String(await exported('raw', query))).toBe(expected.map(({ raw }) => `${raw}\n`).join(''));
        }),
      );
    }));

  it('finds the nearest match among the results, and goes round past the end', () =>
    open(({ engine, id, filter, rows }) => {
      const order = fc.constantFrom({}, { sort: { field: 'level' } }, { context: 2 });
      const direction = fc.constantFrom('next', 'previous');
      return check(
        fc.asyncProperty(
          fc.option(term),
          order,
          term,
          fc.integer({ min: -1, max: 900 }),
          direction,
          async (kept, order, sought, position, direction) => {
            const query = { filter: kept && filter(kept), ...order };
            const matches = new Set(idsOf(await rows({ filter: filter(sought) })));
            const places = (await rows(query)).flatMap((row, at) => (matches.has(row.id) ? [at] : []));
            const nearest =
              direction === 'next'
                ? (places.find((at) => at >= position) ?? places[0])
                : (places.findLast((at) => at <= position) ?? places.at(-1));
            const found = await engine.find(id, {
              ...query,
              sought: filter(sought),
              position,
              direction,
              slices: 9,
            });
            expect(found.count).toBe(places.length);
            expect(found.marks.reduce((sum, count) => sum + count)).toBe(places.length);
            expect(found.nearest).toEqual(
              places.length ? { position: nearest, ordinal: places.indexOf(nearest) + 1 } : null,
            );
          },
        ),
      );
    }));
});
