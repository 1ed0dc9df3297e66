import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { incidentLines } from '../../../core/text/insight-text';
import { plantedAppLog, STYLES } from '../../bench/incidents-apps.mjs';
import { plantedLog, SPARSE_SIZES } from '../../bench/incidents-logs.mjs';
import { scratchFolder, withLog } from '../../support/engine';
import { shopLogs } from '../../support/shop-logs';

const { write } = scratchFolder();
const MINUTE = 60_000;
const HOURS = { length: 180 * MINUTE, rate: 40 };
const START = Date.UTC(2026, 2, 1);

const incidentsIn = (paths, options?) =>
  withLog(paths, ({ engine, id }) => engine.incidents(id, { zone: 'UTC' }), options);
const linesOf = (incident) => incidentLines(incident, { zone: 'UTC' });
const sluice = (...args) =>
  spawnSync(process.execPath, ['out/main/cli.js', 'incidents', ...args], { encoding: 'utf8' });
const pair = (logs) => [write('access.log', logs.access), write('app.log', logs.app)];

/** An entry a second. `entryAt` gives its level and message, or nothing for an ordinary one. */
const ticking = (seconds, entryAt) =>
  Array.from({ length: seconds }, (_, second) => {
    const [level, msg] = entryAt(second) || ['info', 'tick'];
    return JSON.stringify({ time: new Date(START + second * 1000), level, msg });
  }).join('\n');

test.each(['failing host', 'slow endpoint', 'scraper', 'outage'])(
  'trouble that stays is found: %s',
  async (kind) => {
    const { text, from, to, cause } = plantedLog({ ...HOURS, seed: 2, kind, isLasting: true });
    const [incident, ...others] = await incidentsIn(write('lasting.log', text));
    expect(others).toEqual([]);
    expect(Math.max(Math.abs(incident.from - from), Math.abs(incident.to - to))).toBeLessThanOrEqual(
      2 * MINUTE,
    );
    expect(incident.causes[0]?.value).toBe(cause);
  },
);

test.each(STYLES)('a rare new exception in a %s log is named, and its filter keeps it', async (style) => {
  const plan = { ...HOURS, seed: 4, kind: 'new exception', strength: 'weak', style };
  const { text, cause, touched } = plantedAppLog(plan);
  await withLog(write('new.log', text), async ({ engine, id, filter }) => {
    const [incident, ...others] = await engine.incidents(id, { zone: 'UTC' });
    expect(others).toEqual([]);
    expect(linesOf(incident).at(-1)).toContain(`\`${cause}: `);
    expect(incident.causes[0].field).toBe('exception');
    expect((await engine.summary(id, { filter: filter(incident.causes[0].term) })).entries).toBe(touched);
  });
});

test.each([
  ['no earlier line', 'info', 'tick', true],
  ['one error among thousands', 'error', 'IOException: disk full', false],
  ['a warning', 'warn', 'IOException: disk full', false],
])('an error is new or not after %s', async (_, level, message, isNew) => {
  const text = ticking(20_000, (second) => {
    if (second === 3001) return [level, message];
    if (second >= 15_000) return ['error', 'IOException: disk full'];
    return second % 4 === 0 && ['error', 'login refused'];
  });
  const [{ symptoms, from }] = await incidentsIn(write('earlier.jsonl', text));
  expect(from).toBe(START + 15_000_000);
  expect(symptoms.some(({ measure }) => measure === 'new')).toBe(isNew);
});

test('a log of nothing but errors is judged by how many it has a minute', async () => {
  const lines = ticking(7200, () => ['error', 'upstream timed out']).split('\n');
  const text = lines.filter((_, second) => second >= 2400 || second % 20 === 0).join('\n');
  const [incident] = await incidentsIn(write('errors.jsonl', text));
  expect(linesOf(incident)).toEqual(['Failures up: 60 a minute, usually 3']);
});

test('a pair of files is tied together, in any shards, and Explain names the route and the exception', async () => {
  const paths = pair(shopLogs());
  const ask = async ({ engine, id, filter }) => ({
    incidents: await engine.incidents(id, { zone: 'UTC' }),
    errors: await engine.explain(id, { filter: filter('is:error') }),
    requests: await engine.explain(id, { filter: filter('status:500') }),
  });
  const answers = await withLog(paths, ask, { workers: 1, useKernel: false });
  expect(await withLog(paths, ask, { workers: 3, shardBytes: 30_000 })).toEqual(answers);
  expect(answers.errors.causes.map(({ value, among }) => `${value}, ${among}`).sort()).toEqual([
    '/api/orders, with a path',
    'SQLException: pool exhausted, in app.log',
  ]);
  expect(answers.requests.causes.map(({ field }) => field)).not.toContain('network');

  const sentence =
    '500s on /api/orders from 10:28; at the same time `SQLException: pool exhausted` first appears in app.log';
  expect(answers.incidents.map((incident) => linesOf(incident)[0])).toEqual([sentence]);
  expect(sluice(...paths).stdout).toContain(`still going on when the log ends\n  ${sentence}\n`);
});

test('an application that stops writing as its requests fail is said to', async () => {
  const { access, app } = shopLogs();
  const [incident] = await incidentsIn(pair({ access, app: app.slice(0, app.indexOf('2026-05-04 10:28')) }));
  expect(linesOf(incident)).toContain('Silence in app.log: no entries for 32 min, usually 120 a minute');
});

test('a total stop is a silence between two entries, and leads to the last ones before it', async () => {
  const lines = ticking(7200, () => null).split('\n');
  await withLog(
    write('stop.jsonl', lines.filter((_, at) => at < 3017 || at >= 3624).join('\n')),
    async ({ engine, id, filter, rows }) => {
      const [incident] = await engine.incidents(id, { zone: 'UTC' });
      expect(incident).toMatchObject({ from: START + 3_017_000, to: START + 3_624_000, entries: 0 });
      expect(linesOf(incident)).toEqual(['Silence: no entries for 10.1 min, usually 60 a minute']);
      expect((await rows({ filter: filter(incident.lastBefore) })).at(-1).fields.line).toBe(3017);
    },
  );
});

test('a log at 0.2 entries a minute has no silences', async () => {
  const size = SPARSE_SIZES['two weeks at 0.2 a minute'];
  const { text } = plantedLog({ ...size, seed: 1, kind: 'outage', strength: 'strong' });
  expect(await incidentsIn(write('sparse.log', text))).toEqual([]);
});

test('a log that cannot be judged says why, and scripts still get an empty list', () => {
  const timeless = write('timeless.log', 'ERROR no time here\n'.repeat(500));
  expect(sluice(timeless).stdout).toBe('Incidents cannot be found. This log has no times.\n');
  expect(sluice(timeless, '--json')).toMatchObject({
    status: 0,
    stdout: '[]\n',
    stderr: expect.stringContaining('no times'),
  });
  expect(
    sluice(
      write(
        'short.jsonl',
        ticking(99, () => null),
      ),
    ).stdout,
  ).toContain('has 99 entries');
});
