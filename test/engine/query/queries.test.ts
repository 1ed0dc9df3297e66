import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { parseFilter } from '../../../core/filter/parse';
import { writeEquals } from '../../../core/filter/write';
import { createEngine } from '../../../engine/local-engine';
import { finished, root, scratchFolder } from '../../support/engine';
import { makeLog } from '../../support/logs';

const scratch = scratchFolder();
const engine = createEngine({ root, workers: 2, shardBytes: 9000 });
let id, status, all, entries;

beforeAll(async () => {
  const paths = ['w3c', 'combined', 'json', 'application'].map((kind) =>
    scratch.write(`${kind}.log`, makeLog(kind, { entries: 700, damaged: 0.05 })),
  );
  id = await engine.open({ paths });
  status = await finished(engine, id);
  all = (await engine.rows(id, { offset: 0, limit: 10_000 })).rows.map(({ id, raw, fields }) => ({
    id,
    raw,
    ...fields,
  }));
  entries = all.filter((row) => row.parse !== 'unparsed');
});
afterAll(() => engine.dispose());

const filter = (text, zone = 'UTC') => parseFilter(text, { ...status, zone });
const idsOf = (rows) => rows.map((row) => row.id);
const matching = async (query) => idsOf((await engine.rows(id, { offset: 0, limit: 10_000, ...query })).rows);
const sum = (numbers) => numbers.reduce((total, number) => total + (number ?? 0), 0);
const valuesOf = (rows, field) => rows.map((row) => row[field]).filter((value) => value !== undefined);
const groupBy = (rows, keyOf) =>
  rows.reduce((map, row) => map.set(keyOf(row), [...(map.get(keyOf(row)) ?? []), row]), new Map());

/** Each term, with its meaning written the plain way. */
const TERMS = {
  timeout: (row) => /timeout/i.test(row.raw),
  '"GRÖßE über"': (row) => row.raw.includes('größe über'),
  'Store.save(Store.java:40)': (row) => row.raw.includes('Store.save(Store.java:40)'),
  'status:404': (row) => row.status === 404,
  'status:5xx': (row) => row.status >= 500 && row.status < 600,
  'sc-status>=500': (row) => row.status >= 500,
  'status!=200': (row) => row.status !== 200,
  'method:post,PUT': (row) => /^(POST|PUT)$/.test(row.method),
  'path:/api/*': (row) => /^\/api\//i.test(row.path),
  'path="/API/Cart"': (row) => row.path === '/API/Cart',
  'route:/api/orders/:id': (row) => /^\/api\/orders\/\d+$/.test(row.path),
  'client:10.0.0.0/24': (row) => /^10\.0\.0\.\d{1,2}$/.test(row.client),
  'client:2001:db8::/32': (row) => /^2001:db8::\d+$/.test(row.client),
  'cs(User-Agent)~"bot|curl"': (row) => /bot|curl/i.test(row.agent ?? ''),
  'raw~"time(d )?out"': (row) => /time(d )?out/i.test(row.raw),
  'query:id=1*': (row) => /^id=1/.test(row.query),
  'duration>1.5s': (row) => row.duration > 1500,
  'duration<=0': (row) => row.duration === 0,
  'bytes>=1mb': (row) => row.bytes >= 1e6,
  'level>=warn': (row) => /warn|error|fatal/.test(row.level),
  'time>=2024-02-29T03:00+01:00': (row) => row.time >= Date.parse('2024-02-29T02:00Z'),
  'time:2024-02-28': (row) => row.time >= Date.parse('2024-02-28') && row.time < Date.parse('2024-02-29'),
  'job.share>10': (row) => row['job.share'] > 10,
  'job.done:true': (row) => row['job.done'] === true,
  's-sitename:w3svc1': (row) => row['s-sitename'] === 'W3SVC1',
  'browser:firefox': (row) => row.browser === 'Firefox',
  'line<100': (row) => row.line < 100,
  'file:*json*': (row) => row.file.endsWith('json.log'),
  'is:error': (row) => row.status >= 400 || /error|fatal/.test(row.level),
  'is:repaired': (row) => row.parse === 'repaired',
  'is:unparsed': (row) => row.parse === 'unparsed',
  'has:user': (row) => row.user !== undefined,
};

describe('filters', () => {
  it.each(Object.keys(TERMS))('%s keeps the rows that it says', async (text) => {
    const expected = idsOf(all.filter(TERMS[text]));
    expect(expected.length).toBeGreaterThan(0);
    expect(await matching({ filter: filter(text) })).toEqual(expected);
  });

  it('combine with AND, OR and NOT to any depth', () => {
    const { tree } = fc.letrec((tie) => ({
      tree: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom(...Object.entries(TERMS)),
        fc
          .tuple(tie('tree'), fc.constantFrom('-', 'NOT '))
          .map(([[text, holds], not]) => [`${not}(${text})`, (row) => !holds(row)]),
        fc
          .tuple(tie('tree'), tie('tree'))
          .map(([a, b]) => [`${a[0]} ${b[0]}`, (row) => a[1](row) && b[1](row)]),
        fc
          .tuple(tie('tree'), tie('tree'))
          .map(([a, b]) => [`(${a[0]} OR ${b[0]})`, (row) => a[1](row) || b[1](row)]),
      ),
    }));
    const property = fc.asyncProperty(tree, async ([text, holds]) => {
      const { entries, unparsed, bytes } = await engine.summary(id, { filter: filter(text) });
      const expected = all.filter(holds);
      expect([entries + unparsed, bytes]).toEqual([expected.length, sum(expected.map((row) => row.bytes))]);
    });
    return fc.assert(property, { seed: 3, numRuns: 60 });
  });

  it('made from any value keep exactly the rows with that value', () => {
    const property = fc.asyncProperty(
      fc.constantFrom(...all),
      fc.constantFrom(...status.fields),
      async (row, field) => {
        const { total } = await engine.rows(id, {
          filter: filter(writeEquals(field, row[field] ?? null)),
          offset: 0,
          limit: 0,
        });
        expect(total).toBe(all.filter((other) => String(other[field]) === String(row[field])).length);
      },
    );
    return fc.assert(property, { seed: 4, numRuns: 150 });
  });
});

function expectMeasures(found, rows) {
  const durations = valuesOf(rows, 'duration').sort((a, b) => a - b);
  expect(found).toMatchObject({
    errors: rows.filter((row) => row.error).length,
    clients: new Set(valuesOf(rows, 'client')).size,
    bytes: sum(valuesOf(rows, 'bytes')),
    max: durations.at(-1) ?? null,
  });
  if (durations.length === 0) return expect(found.p50).toBeNull();
  expect(found.avg / (sum(durations) / durations.length) || 1).toBeCloseTo(1, 10);
  for (const percent of [50, 95, 99]) {
    const exact = durations[Math.ceil((percent * durations.length) / 100) - 1];
    const slack = Number.isInteger(exact) && exact < 1000 ? 0 : exact / 100;
    if (exact < 1e12) expect(Math.abs(found[`p${percent}`] - exact)).toBeLessThanOrEqual(slack);
  }
}

describe('aggregates', () => {
  const sane = 'duration<1h OR -has:duration';
  const saneEntries = () => entries.filter((row) => !(row.duration >= 3.6e6));

  it('give the totals of the rows', async () => {
    const summary = await engine.summary(id, { filter: filter(sane) });
    expect(summary).toMatchObject({ entries: saneEntries().length, unparsed: all.length - entries.length });
    expectMeasures({ ...summary, ...summary.duration }, saneEntries());
  });

  it.each([['path'], ['route'], ['status'], ['agent'], ['file'], ['job.done'], ['method', 'client']])(
    'group by %s',
    async (...by) => {
      const expected = groupBy(saneEntries(), (row) => JSON.stringify(by.map((field) => row[field] ?? null)));
      const { groups, total } = await engine.group(id, { by, zone: 'UTC', filter: filter(sane) });
      expect(total).toBe(expected.size);
      for (const group of groups) expectMeasures(group, expected.get(JSON.stringify(group.key)));
    },
  );

  it.each(['count', 'errors', 'clients', 'avg', 'p95', 'max'])(
    'sort groups by %s, with ties by key, and page them',
    async (sort) => {
      const query = { by: ['path'], zone: 'UTC', sort, skipMissing: true };
      const { groups } = await engine.group(id, query);
      expect(groups).toEqual(
        groups.toSorted((a, b) => (b[sort] ?? -1) - (a[sort] ?? -1) || (a.key[0] < b.key[0] ? -1 : 1)),
      );
      expect((await engine.group(id, { ...query, offset: 2, limit: 3 })).groups).toEqual(groups.slice(2, 5));
    },
  );

  it('begin days in the display zone', async () => {
    const { groups } = await engine.group(id, {
      by: ['day'],
      zone: 'Asia/Kathmandu',
      filter: filter('time:2024-02-29', 'Asia/Kathmandu'),
    });
    expect(groups.map(({ key }) => new Date(key[0]).toISOString())).toEqual(['2024-02-28T18:15:00.000Z']);
  });

  it('put each entry in its time bucket and duration bar', async () => {
    const range = { from: Date.parse('2024-02-28T22:10Z'), to: Date.parse('2024-02-29T09:00Z') };
    const {
      from,
      step,
      entries: counts,
      classes,
    } = await engine.timeline(id, { buckets: 30, zone: 'UTC', range });
    const inRange = entries.filter(({ time }) => time >= range.from && time < range.to);
    expect(step).toBe(1_800_000);
    expect(counts).toEqual(
      counts.map((_, i) => inRange.filter(({ time }) => Math.floor((time - from) / step) === i).length),
    );
    expect(sum(classes['5xx'])).toBe(inRange.filter(TERMS['status:5xx']).length);
    const bars = await engine.histogram(id, { filter: filter(sane) });
    expect(bars.map(({ count }) => count)).toEqual(
      bars.map(
        (bar) => saneEntries().filter(({ duration }) => duration >= bar.from && duration < bar.to).length,
      ),
    );
  });
});

describe('order', () => {
  it('merges files by time', () => {
    const times = valuesOf(all, 'time');
    expect(times).toEqual(times.toSorted((a, b) => a - b));
  });

  it.each(['duration', 'time', 'bytes', 'path', 'agent', 'status'])(
    'sorts by %s both ways, with missing values last',
    async (field) => {
      for (const descending of [false, true]) {
        const sign = descending ? -1 : 1;
        const missing = (row) => +(row[field] === undefined);
        const order = (a, b) =>
          missing(a) - missing(b) ||
          sign * (a[field] < b[field] ? -1 : +(a[field] > b[field])) ||
          a.id - b.id;
        expect(await matching({ sort: { field, descending } })).toEqual(idsOf(all.toSorted(order)));
      }
    },
  );

  it('finds a row, a time, a line and the next error', async () => {
    const locate = (target) => engine.locate(id, { target });
    const row = entries[900];
    const position = all.indexOf(row);
    expect(await locate({ id: row.id })).toBe(position);
    expect(await locate({ line: row.line, file: row.file })).toBe(position);
    expect(all[await locate({ time: row.time })].time).toBe(row.time);
    expect(await locate({ error: 'next', position })).toBe(
      all.findIndex((other, i) => i > position && other.error),
    );
    expect(await locate({ error: 'previous', position })).toBe(
      all.findLastIndex((other, i) => i < position && other.error),
    );
    expect(sum(await engine.errorMarks(id, { slices: 7 }))).toBe(all.filter(({ error }) => error).length);
  });

  it('cancels the older query on a channel', async () => {
    const older = engine.summary(id, { filter: filter('raw~older'), channel: 'view' });
    const newer = engine.summary(id, { filter: filter('is:error'), channel: 'view' });
    await expect(older).rejects.toMatchObject({ code: 'cancelled' });
    expect((await newer).errors).toBeGreaterThan(0);
  });
});
