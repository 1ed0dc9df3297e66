// The commands that are timed, and the checks of their answers.
import assert from 'node:assert/strict';
import { closeSync, openSync, readdirSync, readSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { atMost, show, timesAndMemory } from './measure.mjs';

export const cores = availableParallelism();
export const sluice = (...args) => [process.execPath, 'out/main/cli.js', ...args];
export const duckdb = (job, format, path, ...rest) => [
  process.execPath,
  'test/bench/duckdb.mjs',
  job,
  format,
  path,
  String(cores),
  ...rest,
];

export function checkAnswers({ stdout }, answers) {
  const found = JSON.parse(stdout);
  for (const key of Object.keys(answers))
    if (key !== 'incident') assert.deepEqual(found[key], answers[key], key);
}

/** Reads a file or folder through, so that no contender is the one to fetch it from the disk. */
function warm(path, block = Buffer.allocUnsafe(2 ** 20)) {
  if (statSync(path).isDirectory()) return readdirSync(path).forEach((name) => warm(join(path, name), block));
  const file = openSync(path, 'r');
  while (readSync(file, block) > 0);
  closeSync(file);
}

export function reportOf({ path, answers }, ...options) {
  warm(path);
  return {
    command: sluice('report', path, '--json', ...options),
    check: (run) => checkAnswers(run, answers),
  };
}

export const kernelShare = ({ stderr }, { answers }) =>
  Number(/"kernelRows":(\d+)/.exec(stderr)[1]) / answers.entries;

/** In megabytes: 150, and 64 bytes a row. */
export const memoryAllowed = ({ answers }) => Math.round(150 + (64 * answers.entries) / 1e6);

export function showOurs(name, result, log) {
  show(name, timesAndMemory(result), atMost(result.megabytes, memoryAllowed(log), ' MB'));
}
