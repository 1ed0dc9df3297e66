// SQL on a log that is open, as the window asks it. The peer is a DuckDB of its own with default settings, on a table
// that it has already loaded. It pays for none of Sluice's work around a query.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { DuckDBInstance } from '@duckdb/node-api';
import { runnerImport } from 'vite';
import { generated } from './logs.mjs';
import { atMost, median, once, RUNS, show } from './measure.mjs';

// The engine is run from its sources, for which Comlink must be taken as a module.
const COMLINK = {
  'comlink/dist/esm/node-adapter': resolve('node_modules/comlink/dist/esm/node-adapter.mjs'),
  comlink: resolve('node_modules/comlink/dist/esm/comlink.mjs'),
};
export const source = async (path) =>
  (await runnerImport(resolve(path), { resolve: { alias: COMLINK } })).module;

const millis = (seconds) => `${Math.round(seconds * 1000)} ms`;

const COLUMNS = ['time', 'client', 'path', 'status', 'bytes', 'duration', 'referrer', 'error', 'parse'];
/** Each is a filter, and the condition that gives the peer the same rows. */
const FILTERS = [
  ['', 'true'],
  ['status:2xx', 'status BETWEEN 200 AND 299'],
  ['is:error', 'error'],
];

async function timed(work) {
  const began = performance.now();
  const value = await work();
  return { seconds: (performance.now() - began) / 1000, value };
}

/** Stands for a user who reads an answer. Gives the seconds of processor time that were used meanwhile. */
async function untilIdle() {
  const seconds = ({ user, system }) => (user + system) / 1e6;
  const start = process.cpuUsage();
  for (;;) {
    const before = process.cpuUsage();
    await pause(500);
    if (seconds(process.cpuUsage(before)) < 0.02) return seconds(process.cpuUsage(start));
  }
}

async function peerOf(log) {
  const folder = mkdtempSync(join(tmpdir(), 'sluice-peer-'));
  const path = join(folder, 'log.parquet');
  const connection = await (await DuckDBInstance.create()).connect();
  try {
    once([
      process.execPath,
      'out/main/cli.js',
      'export',
      log,
      '--as',
      'parquet',
      '--columns',
      COLUMNS.join(),
      '--output',
      path,
    ]);
    await connection.run("SET TimeZone = 'UTC'");
    await connection.run('CREATE TABLE own AS FROM read_parquet($1)', [path]);
  } finally {
    rmSync(folder, { recursive: true });
  }
  return connection;
}

export async function sql(log) {
  const { path, answers } = log ?? (await generated('iis'));
  const { createEngine } = await source('engine/local-engine.ts');
  const { READY_QUERIES } = await source('core/sql/ready-queries.ts');
  const { parseFilter } = await source('core/filter/parse.ts');
  const engine = createEngine({ root: resolve('out') });
  try {
    const id = await engine.open({ paths: [path] });
    let status = await engine.status(id);
    while (status.phase === 'reading') status = await engine.status(id, status.version);

    const ask = async (text, filter) => {
      const { seconds, value } = await timed(() => engine.sql(id, { text, filter, zone: 'UTC' }));
      assert.equal(value.mistake, undefined);
      const { id: result, rows: count } = value.result;
      return { seconds, count, rows: await engine.sqlRows(id, { result, offset: 0, limit: 100 }) };
    };

    const { seconds } = await ask(READY_QUERIES.slowest.text);
    show('first query, with the loading of DuckDB', millis(seconds), atMost(seconds, 2, ' s'));
    const [[errors, entries]] = (await ask(READY_QUERIES.errors.text)).rows;
    assert.deepEqual([errors, entries], [answers.errors, answers.entries]);
    show('first ten rows, with every column', millis((await ask('FROM logs LIMIT 10')).seconds));
    show(
      'first query on a field that is not indexed',
      millis((await ask(READY_QUERIES.notFound.text)).seconds),
    );

    const queries = Object.values(READY_QUERIES);
    const scanned = [];
    for (const { text } of queries) scanned.push(await ask(text));
    show('copying their columns while idle, processor time', millis(await untilIdle()));

    const peer = await peerOf(path);
    const sum = (runs) => runs.reduce((all, { seconds }) => all + seconds, 0);
    for (const [filter, condition] of FILTERS) {
      await peer.run(`CREATE OR REPLACE VIEW logs AS FROM own WHERE ${condition}`);
      const total = { ours: 0, peer: 0 };
      for (const [at, { title, text }] of queries.entries()) {
        const runs = [];
        for (let run = 0; run < RUNS; run++)
          runs.push([
            await ask(text, filter ? parseFilter(filter, status) : undefined),
            await timed(async () => (await peer.runAndReadAll(text)).getRows()),
          ]);
        assert.equal(runs[0][0].count, Math.min(runs[0][1].value.length, 100_000));
        const [ours, theirs] = [0, 1].map((side) => median(runs.map((pair) => pair[side].seconds)));
        total.ours += ours;
        total.peer += theirs;
        if (filter) continue;
        assert.deepEqual(runs[0][0].rows, scanned[at].rows);
        show(
          title,
          millis(ours),
          `DuckDB: ${millis(theirs)}; before the copy: ${millis(scanned[at].seconds)}`,
        );
      }
      const ratio = (seconds) => `${millis(seconds)}, ${(seconds / total.peer).toFixed(2)} times DuckDB`;
      if (!filter) show('all of them, before the copy', ratio(sum(scanned)));
      show(`all of them, ${filter ? `under ${filter}` : 'later'}`, ratio(total.ours));
    }
    peer.closeSync();
  } finally {
    await engine.dispose();
  }
}
