import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { get } from 'node:http';
import { resolve } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import WebSocket from 'ws';
import { freePort } from '../spark/server.mjs';
import { scratchFolder } from '../support/engine';
import { onLinux, onWindows, outsideWine } from '../support/needs';
import { iisLog } from '../window/logs';
import { otherSpellings } from '../windows/spellings';
import { startServing } from './served';

const CLI = resolve('out/main/cli.js');
const scratch = scratchFolder();
const logs = scratch.path('logs');
const log = scratch.write('logs/site.log', iisLog(100));
const secret = scratch.write('logs-private/secret.log', 'hunter2\n');
const env = { XDG_CONFIG_HOME: scratch.path('config') };
const start = (args, options = {}) =>
  startServing(process.execPath, [CLI, ...args], {
    cwd: scratch.path(),
    ...options,
    env: { ...env, ...options.env },
  });
async function startForTest(args, options) {
  const server = await start(args, options);
  onTestFinished(server.stop);
  return server;
}

let pages = 0;
async function connect(url, route = `new/${++pages}`, options = { origin: new URL(url).origin }) {
  const socket = new WebSocket(url.replace('http', 'ws') + route, options);
  const waiting = new Map();
  let launched;
  const launch = new Promise((done) => (launched = done));
  socket.on('message', (data) => {
    const { id, outcome, event } = JSON.parse(data);
    if (outcome) waiting.get(id)(JSON.parse(outcome));
    if (event) launched(JSON.parse(event).launch);
  });
  await once(socket, 'open');
  const send = (id, ...request) =>
    new Promise((done) => {
      waiting.set(id, done);
      socket.send(JSON.stringify({ id, request: JSON.stringify(request), received: [] }));
    });
  const call = (...request) => send(waiting.size + 1, ...request);
  const read = async (request) => {
    const { value: id, failure } = await call('open', request);
    let status = failure ? { failure } : (await call('status', id)).value;
    while (status.phase === 'reading') status = (await call('status', id, status.version)).value;
    return { id, ...status };
  };
  const readLaunch = async () => read((await call('start')).value.events[0]?.launch ?? (await launch));
  return { socket, send, call, read, readLaunch };
}

const statusOf = (url, options = {}) =>
  new Promise((done) => get(url, options, (response) => done(response.resume().statusCode)));

describe('a server', () => {
  let server, page;
  beforeAll(async () => {
    symlinkSync(secret, scratch.path('logs/link.log'));
    symlinkSync(scratch.path('logs-private'), scratch.path('logs/elsewhere'), 'dir');
    server = await start(['serve', 'logs']);
    page = await connect(server.url);
  });
  afterAll(() => server.stop());

  it('answers only with its token, under a local name, and to its own pages', async () => {
    const { origin, pathname } = new URL(server.url);
    expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[\da-f]{48}\/$/);
    expect(await statusOf(server.url)).toBe(200);
    expect(await statusOf(server.url, { headers: { host: 'localhost:9' } })).toBe(200);
    const wrong = `${origin}/${'0'.repeat(48)}/`;
    for (const url of [origin, wrong]) expect(await statusOf(url)).toBe(403);
    for (const headers of [
      { host: 'localhost.example' },
      { origin: 'http://localhost:9' },
      { origin: 'null' },
    ])
      expect(await statusOf(server.url, { headers })).toBe(403);
    expect(await statusOf(server.url, { path: `${pathname}assets/../../main/cli.js` })).toBe(404);

    await expect(connect(wrong)).rejects.toThrow('403');
    const rebound = { origin: 'http://a.example', headers: { host: 'a.example' } };
    for (const options of [{}, { origin: 'http://a.example' }, rebound])
      await expect(connect(server.url, 'new/x', options)).rejects.toThrow('403');
  });

  outsideWine('symbolic links').it(
    'reads a folder without following its links outside, and says so',
    async () => {
      const { rows, warnings } = await page.readLaunch();
      expect(rows).toBe(100);
      expect(warnings).toEqual(Array(2).fill(expect.stringContaining('is outside')));
      expect((await page.call('listFolder', logs)).value.map(({ name }) => name)).toEqual(['site.log']);
    },
  );

  it.each([
    secret,
    scratch.path('logs-private/missing.log'),
    `${logs}/../logs-private/secret.log`,
    `${logs}/link.log`,
    `${logs}/elsewhere/secret.log`,
    `${logs}/elsewhere/missing.log`,
    `${logs}/*/*`,
    'logs-private/secret.log',
  ])('refuses %s in the same words, whether or not it exists', async (path) => {
    const failure = { code: 'input', message: `${path} is outside the paths that sluice serve was given.` };
    expect(await page.read({ paths: [path] })).toMatchObject({ failure, rows: 0 });
    expect(await page.call('preview', { paths: [path] })).toEqual({ failure });
    expect(await page.call('listFolder', path)).toEqual({ failure });
    expect(await page.call('chooseFormatFile', path)).toEqual({ failure });
  });

  it('lets the page name no parser, no outside format file and no place to write', async () => {
    scratch.write('private', '{}');
    const parser = scratch.write('logs/.parser.cjs', 'module.exports = (message) => ({ message });');
    for (const options of [{ parser }, { format: secret }, { format: 'private' }, { paths: ['-'] }])
      expect((await page.read({ paths: [log], ...options })).failure.message).toMatch(/outside|not chosen/);
    expect((await page.call('pickReader', 'parser')).failure.message).toContain('--parser');
    const { id } = await page.read({ paths: [log] });
    expect(await page.call('export', id, { as: 'csv', path: `${logs}/out.csv` })).toHaveProperty('failure');
  });

  it('reads by a format file that lies among the logs', async () => {
    const format = scratch.write(
      'logs/.format.json',
      '{"version":1,"name":"Own","pattern":"(?<message>.*)"}',
    );
    await page.call('chooseFormatFile', format);
    expect((await page.read({ paths: [log], format })).files).toMatchObject([{ formatTitle: 'Own' }]);
  });

  it('runs a call once when it is sent again after a break', async () => {
    const before = await connect(server.url, 'new/again');
    const opened = await before.send(1, 'open', { paths: [log] });
    before.socket.terminate();
    const after = await connect(server.url, 'resume/again');
    expect(await after.send(1, 'open', { paths: [log] })).toEqual(opened);
    expect(await after.send(2, 'status', opened.value)).toHaveProperty('value.phase');
  });

  it('drops a socket that talks nonsense, and goes on', async () => {
    const { socket } = await connect(server.url);
    socket.send('{"id":1,"request":"7","received":[]}');
    await once(socket, 'close');
    expect((await page.read({ paths: [log] })).rows).toBe(100);
  });

  it('says when its port is taken, or its log is missing', () => {
    const run = (...args) => spawnSync(process.execPath, [CLI, 'serve', ...args], { encoding: 'utf8' });
    const failed = (cause) => ({ status: 1, stdout: '', stderr: expect.stringMatching(cause) });
    expect(run('--port', new URL(server.url).port)).toMatchObject(failed(/in use/));
    expect(run('no-such.log')).toMatchObject(failed(/no such file/));
  });
});

it('serves a glob, and piped input to every tab', async () => {
  const { url } = await startForTest(['serve', 'logs/s*.log', '-'], { input: iisLog(7) });
  for (let tab = 0; tab < 2; tab++) expect((await (await connect(url)).readLaunch()).rows).toBe(107);
});

it('serves a glob in a folder whose name looks like one, and nothing beside it', async () => {
  const folder = scratch.path('app[1] (x86)');
  scratch.write('app[1] (x86)/logs/a.log', iisLog(3));
  const beside = [
    scratch.write('app1 x86/logs/b.log', iisLog(5)),
    scratch.write('app[1] (x86)/c.log', iisLog(5)),
  ];
  const page = await connect((await startForTest(['serve', 'logs/*.log', 'logs'], { cwd: folder })).url);
  expect(await page.readLaunch()).toMatchObject({ rows: 3, warnings: [] });
  const refusal = async (path) => (await page.read({ paths: [path] })).failure.message;
  expect(await refusal(resolve(folder, 'logs/missing.log'))).toContain('No file matches');
  for (const path of [...beside, resolve(folder, 'logs/*'), resolve(folder, 'logs/@(a)/a.log')])
    expect(await refusal(path)).toContain('is outside');
});

onWindows.describe('on Windows', () => {
  it('knows an allowed path and an outside one however they are spelt', async () => {
    const spellings = Object.values(otherSpellings(logs));
    const globs = spellings.map((folder) => `${folder}\\SITE*.LOG`);
    const page = await connect((await startForTest(['serve', ...globs])).url);
    expect(await page.readLaunch()).toMatchObject({ rows: 100, warnings: [] });
    for (const path of Object.values(otherSpellings(log)))
      expect((await page.read({ paths: [path] })).rows, path).toBe(100);
    for (const path of Object.values(otherSpellings(secret)))
      expect((await page.read({ paths: [path] })).failure.message).toContain('is outside');
  });

  it('shows piped input in browser mode, since Electron would find it empty', async () => {
    const { url, stop } = await startForTest(['-'], { input: iisLog(7), env: { SSH_CONNECTION: '' } });
    expect((await (await connect(url)).readLaunch()).rows).toBe(7);
    expect(await stop()).toMatch(/standard input on Windows.*browser mode/);
  });
});

onLinux.describe('on Linux', () => {
  it('leaves no export behind when it is interrupted', async () => {
    mkdirSync(scratch.path('tmp'));
    const { url, stop } = await startForTest(['serve'], { env: { TMPDIR: scratch.path('tmp') } });
    expect(await (await connect(url)).call('saveFile', 'a.txt', 'text', 'utf8')).toHaveProperty('value');
    await stop();
    expect(readdirSync(scratch.path('tmp'))).toEqual([]);
  });

  const broken = scratch.write('broken/electron', '#!/bin/sh\necho "no shared libraries" >&2; exit 127');
  chmodSync(broken, 0o755);
  it.each([
    [{ DISPLAY: '', WAYLAND_DISPLAY: '' }, 'there is no display'],
    [{ DISPLAY: ':9876', ELECTRON_OVERRIDE_DIST_PATH: scratch.path('broken') }, 'no shared libraries'],
    [{ DISPLAY: ':9876', ELECTRON_OVERRIDE_DIST_PATH: scratch.path('nowhere') }, 'cannot start'],
  ])('goes on in browser mode, with one line, under %j', async (env, cause) => {
    const { url, stop } = await startForTest([log], { env });
    expect((await (await connect(url)).readLaunch()).rows).toBe(100);
    expect((await stop()).trim().split('\n')).toEqual([expect.stringMatching(`${cause}.*browser mode`)]);
  });

  it("gives the cure where Electron's sandbox cannot start", async () => {
    // What Electron 25 prints for a user who may not make namespaces.
    const abort = `[18392:1224/200908.208502:FATAL:setuid_sandbox_host.cc(158)] The SUID sandbox helper binary was found, but is not configured correctly. Rather than run without sandboxing I'm aborting now. You need to make sure that /my apps/chrome-sandbox is owned by root and has mode 4755.`;
    const script = `#!/bin/sh\necho started >>"$0.starts"; echo "${abort}" >&2; kill -TRAP $$`;
    chmodSync(scratch.write('aborting/electron', script), 0o755);
    const env = { DISPLAY: ':9876', ELECTRON_OVERRIDE_DIST_PATH: scratch.path('aborting') };
    const said = await (await startForTest([log], { env })).stop();
    expect(said).toContain(
      `sudo chown root '/my apps/chrome-sandbox' && sudo chmod 4755 '/my apps/chrome-sandbox'`,
    );
    expect(readFileSync(scratch.path('aborting/electron.starts'), 'utf8')).toBe('started\n');
  });
});

it('lets a page use only the cluster and paths that it was given, and keeps the token', async () => {
  const [address, other] = [`sc://127.0.0.1:${await freePort()}`, `sc://localhost:${await freePort()}`];
  const paths = ['logs/site.log'];
  const page = await connect(
    (await startForTest(['serve', ...paths, '--spark', `${address}/;token=hunter2`])).url,
  );
  const { events } = (await page.call('start')).value;
  expect(events).toEqual([{ launch: { paths, spark: { address }, options: { noMmap: false } } }]);
  const refusal = async (request, through = page) => (await through.read(request)).failure.message;
  expect(await refusal({ paths, spark: { address } })).toContain('Cannot reach Spark');
  expect(await refusal({ paths, spark: { address: other } })).toContain('only the cluster');
  expect(await refusal({ paths: [secret], spark: { address } })).toContain('outside the paths');
  expect(await refusal({ paths: [log] })).toContain('outside the paths');
  expect((await page.call('preview', { paths: ['logs/*'], spark: { address } })).failure.message).toContain(
    'outside the paths',
  );

  const local = await connect((await startForTest(['serve', log])).url);
  expect(await refusal({ paths: [log], spark: { address } }, local)).toContain('only the cluster');
});
