import {
  existsSync,
  linkSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { fromOutcome } from '../../core/api/errors';
import { EMPTY_STATE, FIRST_VIEW, withLog } from '../../core/api/stored-state';
import { parseLaunch } from '../../electron/launch-arguments';
import { createEngine } from '../../engine/local-engine';
import { Host } from '../../host/host';
import { iisLog } from '../window/logs';

let folder, engine, log, picked;

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'sluice-host-'));
  engine = createEngine({ root: resolve('out'), workers: 1 });
  log = join(folder, 'site.log');
  writeFileSync(log, iisLog(10));
});

afterEach(async () => {
  await engine.dispose();
  rmSync(folder, { recursive: true });
});

function connect(launch?) {
  const dialogs = {
    pickLogs: async () => [],
    pickReader: async () => picked,
    pickSavePath: async () => picked,
  };
  const host = new Host({ engine, dialogs, dataFolder: folder, send: () => {} });
  if (launch) host.emit({ launch });
  return async (...request) => fromOutcome(JSON.parse(await host.call(JSON.stringify(request))));
}

const stored = (path, more = {}) => ({
  paths: [path],
  options: {},
  view: FIRST_VIEW,
  bookmarks: [],
  ...more,
});

test('only the listed methods can be called, and a failure keeps its code', async () => {
  const call = connect();
  for (const name of ['dispose', 'constructor', 'diagnostics'])
    await expect(call(name)).rejects.toThrow('no method');
  await expect(call('open', { paths: [] })).rejects.toMatchObject({ code: 'usage' });
});

test('a page writes only where the user chose, once, and never to an open log', async () => {
  const call = connect();
  const id = await call('open', { paths: [log] });
  const request = { as: 'csv', path: (picked = join(folder, 'out.csv')) };
  await expect(call('export', id, request)).rejects.toThrow('was not chosen');
  expect(existsSync(picked)).toBe(false);
  await call('pickExportPath', 'out.csv');
  expect(await call('export', id, request)).toMatchObject({ rows: 10 });
  await expect(call('export', id, request)).rejects.toThrow('was not chosen');

  linkSync(log, (picked = join(folder, 'chart.png')));
  await expect(call('saveFile', 'chart.png', 'text', 'utf8')).rejects.toThrow('is an open log');
  expect(readFileSync(log, 'utf8')).toBe(iisLog(10));
});

test('a parser runs or is remembered only once the user has picked it', async () => {
  const call = connect();
  const options = { parser: (picked = join(folder, 'parser.cjs')) };
  writeFileSync(picked, 'module.exports = () => ({ message: "mine" });');
  await expect(call('open', { paths: [log], ...options })).rejects.toThrow('was not chosen');
  await expect(call('preview', { paths: [log], format: picked })).rejects.toThrow('was not chosen');
  await expect(call('rememberLog', stored(log, { options }))).rejects.toThrow('was not chosen');
  await call('pickReader', 'parser');
  await call('rememberLog', stored(log, { options }));

  const later = connect();
  await later('start');
  expect((await later('preview', { paths: [log], ...options })).rows[0].fields.message).toBe('mine');
});

test('a page that starts again is given the logs that the last one had open', async () => {
  const call = connect();
  await call('start');
  await call('open', { paths: [log] });
  expect((await call('start')).events).toEqual([{ launch: { paths: [log], options: {} } }]);
});

test("the token of a launch goes to that cluster's logs, and never to the page", async () => {
  const open = vi.spyOn(engine, 'open').mockResolvedValue(1);
  const [paths, address] = [['logs/*.gz'], 'sc://one:15002'];
  const launch = `--launch=${JSON.stringify({ spark: { address: 'sc://one' } })}`;
  const call = connect(parseLaunch([launch, '--', ...paths], folder, false, 'hunter2'));
  const events = [{ launch: { paths, options: {}, spark: { address } } }];
  expect((await call('start')).events).toEqual(events);
  await call('open', { paths, spark: { address: 'sc://other' } });
  await call('open', { paths, spark: { address } });
  expect(open.mock.calls.map(([{ spark }]) => spark.token)).toEqual([undefined, 'hunter2']);
  expect((await call('start')).events).toEqual(events);
});

test("two running copies keep each other's stored state", async () => {
  const [one, other] = [connect(), connect()];
  await Promise.all([one('start'), other('start')]);
  await one('rememberLog', stored('a'));
  await other('savePreferences', { filterHistory: ['x'] });
  await one('rememberLog', stored('b'));
  const { state } = await connect()('start');
  expect([state.logs.map(({ paths }) => paths[0]), state.preferences.filterHistory]).toEqual([
    ['b', 'a'],
    ['x'],
  ]);
});

test.each([
  ['damaged', ''],
  ['damaged', 'null'],
  ['damaged', '{"version":1,"logs":7}'],
  ['newer', '{"version":2}'],
])('a %s state file (%j) is set aside whole, with a message', async (kind, text) => {
  writeFileSync(join(folder, 'state.json'), text);
  const call = connect();
  expect(await call('start')).toEqual({
    state: EMPTY_STATE,
    events: [{ notice: expect.stringContaining(kind) }],
  });
  await call('rememberLog', stored(log));
  const aside = readdirSync(folder).find((name) => name.startsWith(`state.json.${kind}`));
  expect(readFileSync(join(folder, aside), 'utf8')).toBe(text);
});

test('a state file that cannot be read is left alone, and changes are saved once it can be', async () => {
  mkdirSync(join(folder, 'state.json'));
  const call = connect();
  expect((await call('start')).events).toEqual([{ notice: expect.stringContaining('cannot be read') }]);
  await call('rememberLog', stored('a'));
  rmSync(join(folder, 'state.json'), { recursive: true });
  await call('rememberLog', stored('b'));
  expect((await connect()('start')).state.logs).toHaveLength(2);
});

test('version 1 of the stored state can be read', async () => {
  const text = readFileSync(new URL('state-1.json', import.meta.url), 'utf8');
  writeFileSync(join(folder, 'state.json'), text);
  expect(await connect()('start')).toMatchObject({ state: JSON.parse(text), events: [] });
});

test('old views are forgotten, but never bookmarks', () => {
  let state = withLog(
    EMPTY_STATE,
    stored('marked', { bookmarks: [{ file: 'marked', line: 1, text: '', note: '' }] }),
  );
  for (let n = 0; n < 300; n++) state = withLog(state, stored(`log ${n}`));
  expect([state.logs.length, state.logs.at(-1).paths]).toEqual([201, ['marked']]);
});

test('the command line gives absolute paths, whether Electron is packaged or not', () => {
  const here = resolve('/logs');
  expect(parseLaunch(['--no-sandbox', 'a.log'], here, false).paths).toEqual([join(here, 'a.log')]);
  const launch = `--launch=${JSON.stringify({ options: { format: 'w3c', parser: 'p.js' }, filter: 'x' })}`;
  expect(parseLaunch(['app', launch, '--', '-odd.log', '-'], here, true)).toEqual({
    paths: [join(here, '-odd.log'), '-'],
    options: { format: 'w3c', parser: join(here, 'p.js') },
    filter: 'x',
  });
});
