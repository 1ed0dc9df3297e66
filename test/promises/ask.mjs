// Asks a built Sluice, in the same way when answers are recorded and when they are checked.
import { spawn } from 'node:child_process';
import { on, once } from 'node:events';
import { cpSync, existsSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { get } from 'node:http';
import { createInterface } from 'node:readline';
import { buffer } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { WebSocket } from 'ws';

export const ANSWERS = fileURLToPath(new URL('answers', import.meta.url));
const INPUTS = fileURLToPath(new URL('inputs', import.meta.url));

/** Syslog leaves out the year, which is then taken from the file's modification time. */
const MODIFIED = new Date('2026-03-05T00:00:00Z');
const SETTINGS = { TZ: 'UTC', SLUICE_CACHE: 'off' };

/** Two hours of requests. For ten minutes, those to /pay fail. */
function outageLog() {
  const lines = Array.from({ length: 2400 }, (_, at) => {
    const clock = new Date(at * 3000).toISOString().slice(11, 19);
    const path = ['/', '/pay', '/cart'][at % 3];
    const status = path === '/pay' && at >= 1200 && at < 1400 ? 503 : 200;
    return `192.0.2.${at % 41} - - [01/Mar/2026:${clock} +0000] "GET ${path} HTTP/1.1" ${status} 512\n`;
  });
  return lines.join('');
}

/** Fills the folder in which commands run. They name files by relative paths, so answers hold no others. */
export function copyInputs(folder) {
  cpSync(INPUTS, folder, { recursive: true });
  writeFileSync(join(folder, 'outage.log'), outageLog());
  for (const name of readdirSync(folder, { recursive: true }))
    utimesSync(join(folder, name), MODIFIED, MODIFIED);
}

/** A row of names, a row of types, and then the values. */
async function readParquet(path) {
  const { DuckDBInstance } = await import('@duckdb/node-api');
  const database = await DuckDBInstance.create();
  const connection = await database.connect();
  try {
    const result = await connection.runAndReadAll('FROM read_parquet($1, hive_partitioning = false)', [path]);
    // The text of a time would depend on this machine's zone.
    const plain = (value) => value?.micros ?? value;
    const rows = result
      .getRows()
      .map((row) => row.map((value) => (value === null ? null : String(plain(value)))));
    return [result.columnNames(), result.columnTypes().map(String), ...rows]
      .map((row) => JSON.stringify(row))
      .join('\n');
  } finally {
    connection.closeSync();
    database.closeSync();
  }
}

async function contentOf(path, form) {
  if (!existsSync(path)) return null;
  if (form === 'exists') return '';
  return form === 'parquet' ? readParquet(path) : readFileSync(path, 'utf8');
}

/** Runs a command of cases.mjs, and gives its exit status, its output and the files that it wrote. */
export async function run(cli, folder, { args, input, writes = {} }) {
  const child = spawn(process.execPath, [cli, ...args], {
    cwd: folder,
    env: { ...process.env, ...SETTINGS },
  });
  child.stdin.end(input && readFileSync(join(folder, input)));
  const [stdout, stderr, [status]] = await Promise.all([
    read(child.stdout),
    read(child.stderr),
    once(child, 'close'),
  ]);
  const files = {};
  for (const [name, form] of Object.entries(writes)) files[name] = await contentOf(join(folder, name), form);
  return { status, stdout, stderr, files };
}

/** Keeps a byte-order mark, which is part of the answer. */
const read = async (stream) => String(await buffer(stream));

/** Where `serve` keeps its state, under the folder that `withServer` is given. */
export const statePath = (folder) => join(folder, 'Sluice', 'serve', 'state.json');

/** Starts `serve`, and hands `use` its URL and a way to call it as its page does. */
export async function withServer(cli, folder, use) {
  const env = { ...process.env, ...SETTINGS, XDG_CONFIG_HOME: folder };
  const child = spawn(process.execPath, [cli, 'serve', '--port', '0'], {
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const closed = once(child, 'close');
  try {
    const [url] = await Promise.race([
      once(createInterface(child.stdout), 'line'),
      closed.then(() => Promise.reject(new Error('serve ended without a URL.'))),
    ]);
    const socket = new WebSocket(`${url.replace('http', 'ws')}new/1`, { origin: new URL(url).origin });
    const messages = on(socket, 'message', { close: ['close'] });
    await once(socket, 'open');
    let lastId = 0;
    const call = async (...request) => {
      socket.send(JSON.stringify({ id: ++lastId, request: JSON.stringify(request), received: [] }));
      for (;;) {
        const { id, outcome } = JSON.parse((await messages.next()).value[0]);
        if (id !== lastId) continue;
        const { value, failure } = JSON.parse(outcome);
        if (failure) throw new Error(failure.message);
        return value;
      }
    };
    return await use({ url, call }).finally(() => socket.terminate());
  } finally {
    child.kill();
    await closed;
  }
}

/** The status and content type of each of the server's HTTP routes. */
export async function routesOf(url) {
  const answer = async (address) => {
    // Not `fetch`, which cannot connect under Wine.
    const [response] = await once(get(address, { agent: false }), 'response');
    return { status: response.resume().statusCode, type: response.headers['content-type'] ?? null };
  };
  return {
    url: url.replace(/:\d+\/\w+\//, ':PORT/TOKEN/'),
    '/TOKEN/': await answer(url),
    '/TOKEN': await answer(url.slice(0, -1)),
    '/TOKEN/downloads/absent': await answer(`${url}downloads/absent`),
    '/': await answer(new URL('/', url)),
  };
}
