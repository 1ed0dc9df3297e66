// The commands that are timed, and the checks of their answers.
import assert from 'node:assert/strict';
import { availableParallelism } from 'node:os';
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

export const reportOf = ({ path, answers }, ...options) => ({
  command: sluice('report', path, '--json', ...options),
  check: (run) => checkAnswers(run, answers),
});

export const kernelShare = ({ stderr }, { answers }) =>
  Number(/"kernelRows":(\d+)/.exec(stderr)[1]) / answers.entries;

/** In megabytes: 150, and 64 bytes a row. */
export const memoryAllowed = ({ answers }) => Math.round(150 + (64 * answers.entries) / 1e6);

export function showOurs(name, result, log) {
  show(name, timesAndMemory(result), atMost(result.megabytes, memoryAllowed(log), ' MB'));
}
