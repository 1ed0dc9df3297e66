import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { scratchFolder, withLog } from '../../support/engine';
import { HEADED_KINDS, headedLog } from '../../support/headed-logs';
import { makeLog, seeded } from '../../support/logs';

const scratch = scratchFolder();
const SEED = Number(process.env.SEED ?? 1);
const comparable = (rows) =>
  rows.map(({ raw, fields }) => ({ ...fields, raw, file: undefined, line: undefined }));

/** Exports as `log`, and expects that file to hold the rows that were asked for. */
async function expectSameRows(paths, { filter = '', ...order }, options = {}) {
  const path = scratch.path('export');
  const [wanted, { warning }] = await withLog(paths, async (log) => {
    const query = { ...order, filter: log.filter(filter) };
    return [await log.rows(query), await log.engine.export(log.id, { ...query, as: 'log', path })];
  });
  const got = await withLog(path, ({ rows }) => rows(), options);
  const top = readFileSync(path, 'utf8').slice(0, 1500);
  expect(comparable(got), top).toEqual(comparable(wanted));
  expect(warning).toBeUndefined();
}

const QUERIES = [
  {},
  { filter: 'line>12' },
  { filter: 'is:error OR line:20', context: 1 },
  { sort: { field: 'time', descending: true } },
  { sort: { field: 'status' } },
];

it.each(HEADED_KINDS)('a part of a %s log opens to the same rows', async (kind) => {
  const dice = seeded(SEED + HEADED_KINDS.indexOf(kind));
  await expectSameRows([scratch.write(kind, headedLog(kind, dice))], dice.pick(QUERIES.slice(1)));
});

const merges = Array.from({ length: Number(process.env.RUNS ?? 12) }, (_, run) => {
  const dice = seeded(SEED * 1000 + run);
  // A title is a row only at the top of its file.
  const choices = HEADED_KINDS.filter((kind) => kind !== 'titled');
  const kinds = Array.from({ length: 2 + dice.below(2) }, () => dice.pick(choices));
  return { dice, kinds, title: kinds.join(' and ') };
});

it.each(merges)('$title in one export open to the same rows (%#)', async ({ dice, kinds }) => {
  const paths = kinds.map((kind, at) => scratch.write(`merged-${at}`, headedLog(kind, dice)));
  await expectSameRows(paths, dice.pick(QUERIES), { shardBytes: dice.pick([undefined, 300]) });
});

it.each(['json', 'combined', 'application', 'iis'])(
  'a few rows of CSV among those of a %s log open to the same rows',
  async (kind) => {
    const dice = seeded(SEED);
    const paths = [
      scratch.write('many', headedLog(kind, dice, 300)),
      scratch.write('few', headedLog('csv', dice)),
    ];
    await expectSameRows(paths, { sort: { field: 'time', descending: true } });
  },
);

it('a few rows of IIS in its default layout open among those of another log', async () => {
  const dice = seeded(SEED);
  const paths = [
    scratch.write('many', headedLog('json', dice, 300)),
    scratch.write('few', headedLog('headerless', dice)),
  ];
  await expectSameRows(paths, { sort: { field: 'time', descending: true } });
});

it('finds a table below plain lines, and warns that those are then unparsed', async () => {
  const table = scratch.write('few', headedLog('tsv', seeded(SEED)));
  const path = scratch.path('below');
  const { warning } = await withLog([scratch.write('plain', 'all is well\n'.repeat(200)), table], (log) =>
    log.engine.export(log.id, { as: 'log', path, sort: { field: 'file', descending: true } }),
  );
  expect(warning).toMatch(/opens with other entries than/);
  const [got, wanted] = await Promise.all([path, table].map((each) => withLog(each, ({ rows }) => rows())));
  expect(comparable(got.slice(200))).toEqual(comparable(wanted));
});

it.each(['zeek', 'titled', 'milliseconds', 'microseconds', 'json'])(
  'all of a %s log is that log',
  async (kind) => {
    const text = headedLog(kind, seeded(SEED));
    expect(String(await withLog(scratch.write(kind, text), ({ exported }) => exported('log')))).toBe(text);
  },
);

it('writes a header once, however many parts the export is made in', async () => {
  const log = makeLog('csv', { entries: 30_000 });
  const written = await withLog(scratch.write('long.csv', log), ({ exported }) => exported('log'));
  expect(String(written).trimEnd() === String(log).trimEnd()).toBe(true);
});

it('keeps the offset of one file from the rows of the next', async () => {
  const text = headedLog('milliseconds', seeded(SEED));
  await expectSameRows(
    [scratch.write('east', `#GMT-Offset: +0200\n${text}`), scratch.write('utc', text)],
    {},
  );
});

it('keeps the earlier #Fields that a row fits', async () => {
  const text = `#Fields: date time c-ip cs-method cs-uri-stem sc-status
2025-03-04 10:00:00 192.0.2.1 GET /a 200
#Fields: date time sc-status
2025-03-04 10:00:01 404
2025-03-04 10:00:02 192.0.2.1 GET /b 500
`;
  await expectSameRows([scratch.write('earlier', text)], { filter: 'is:error' });
});

it('needs no brackets for the entries of a JSON list', async () => {
  const entries = headedLog('json', seeded(SEED)).trim().split(/\r?\n/);
  const path = scratch.write('list.json', `[\n${entries.join(',\n')}\n]\n`);
  await expectSameRows([path], { sort: { field: 'time', descending: true } });
});

it('warns if the rows alone teach something else than their log did', async () => {
  const text = '25/03/2025 10:00:00 INFO up\n04/05/2025 10:00:00 ERROR down\n';
  const other = '03/25/2025 10:00:00 INFO up\n04/05/2025 10:00:00 ERROR down\n';
  const { warning } = await withLog([scratch.write('dmy', text), scratch.write('mdy', other)], (log) =>
    log.engine.export(log.id, { as: 'log', path: scratch.path('days'), filter: log.filter('is:error') }),
  );
  expect(warning).toMatch(/opens with other times/);
});
