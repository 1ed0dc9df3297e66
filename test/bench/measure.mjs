import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

export const RUNS = Number(process.env.RUNS ?? 5);
const TIME = '/usr/bin/time';

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
export const isInstalled = (program) => !spawnSync(program, ['--version']).error;

/** Runs a whole process. Processor time and peak memory need GNU time, and are NaN without it. */
export function once([program, ...args], env = {}) {
  const command =
    process.platform === 'linux' && existsSync(TIME)
      ? [TIME, ['-f', '%U %S %M', program, ...args]]
      : [program, args];
  const began = performance.now();
  const { status, stdout, stderr } = spawnSync(...command, {
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    // Where that variable is set, every Node spends some 40 ms on certificates before it runs any code.
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined, SLUICE_DIAGNOSTICS: '1', ...env },
  });
  const seconds = (performance.now() - began) / 1000;
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} ended with ${status}: ${stderr}`);
  const [user, system, kibibytes] = stderr.trim().split('\n').at(-1).split(' ').map(Number);
  return { seconds, processor: user + system, megabytes: (kibibytes * 1024) / 1e6, stdout, stderr };
}

/** Runs the contenders in turn, so that a drift in the machine's speed touches all alike, and checks every answer. */
export function race(contenders, runs = RUNS) {
  const results = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let run = 0; run < runs; run++) {
    for (const [name, { command, env, check }] of Object.entries(contenders)) {
      const result = once(command, env);
      check(result);
      results[name].push(result);
    }
  }
  const medians = (list) => ({
    ...list[0],
    processor: median(list.map((run) => run.processor)),
    seconds: median(list.map((run) => run.seconds)),
    megabytes: median(list.map((run) => run.megabytes)),
  });
  return Object.fromEntries(Object.entries(results).map(([name, list]) => [name, medians(list)]));
}

export function show(name, figure, target = '') {
  console.log(`  ${name.padEnd(52)}${figure.padEnd(30)}${target}`.trimEnd());
}

export const timeAndMemory = ({ seconds, megabytes }) =>
  `${seconds.toFixed(2)} s, ${Math.round(megabytes)} MB`;
export const timesAndMemory = ({ seconds, processor, megabytes }) =>
  `${seconds.toFixed(2)} s (${processor.toFixed(2)} CPU), ${Math.round(megabytes)} MB`;
export const atMost = (found, limit, unit = '') =>
  `target ${limit}${unit}: ${found <= limit ? 'met' : 'MISSED'}`;

export function showRatio(name, ratio, limit) {
  show(name, ratio.toFixed(2), atMost(ratio, limit));
}

/** Runs window.bench.ts, which takes its logs from these variables. */
export function benchWindow(env) {
  const args = ['scripts/test-window.mjs', '--config', 'test/bench/window.config.mjs'];
  const { status } = spawnSync(process.execPath, args, { stdio: 'inherit', env: { ...process.env, ...env } });
  if (status !== 0) throw new Error('The benchmark of the window failed.');
}
