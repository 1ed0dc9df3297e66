// First readings, each against another of Sluice's own: of another format, in one file, or by another command.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { kernelShare, memoryAllowed, reportOf, showOurs, sluice } from './commands.mjs';
import { labelsOf, LOGHUB, loghubNames, repeated, tally } from './loghub.mjs';
import { FOLDER, FORMATS, generated, generatedToSize, generatorOf, inFiles, shortRowsLog } from './logs.mjs';
import { race, RUNS, show, showRatio } from './measure.mjs';

const LEAST_KERNEL_SHARE = 0.95;
const FILES = 2000;

export function canGenerate(format) {
  const generator = generatorOf(format);
  if (!existsSync(generator)) show(format, `not measured: ${generator} is missing`);
  return existsSync(generator);
}

/** Those of the names that loghub has. */
export function applicationLogs(...wanted) {
  const names = loghubNames().filter((name) => wanted.length === 0 || wanted.includes(name));
  if (names.length === 0) show('application logs', `not measured: ${LOGHUB} is missing`);
  return names;
}

/** One race of all the logs and IIS, and a line for each. */
async function againstIis(others, limit) {
  const logs = { iis: await generatedToSize('iis'), ...others };
  const results = race(Object.fromEntries(Object.entries(logs).map(([name, log]) => [name, reportOf(log)])));
  const perByte = (name) => results[name].seconds / statSync(logs[name].path).size;
  const print = (name, ...cells) =>
    console.log(`  ${name.padEnd(10)}${cells.map((cell) => String(cell).padStart(11)).join('')}`.trimEnd());
  const marked = (figure, isMet) => `${figure}${isMet ? ' ' : '!'}`;
  print('', 'MB', 'rows', 'seconds', 'CPU', 'a byte ', 'kernel ', 'peak MB ', 'allowed');
  for (const [name, log] of Object.entries(logs)) {
    const { seconds, processor, megabytes } = results[name];
    const ratio = perByte(name) / perByte('iis');
    const share = kernelShare(results[name], log);
    print(
      name,
      Math.round(statSync(log.path).size / 1e6),
      log.answers.entries.toLocaleString('en-US'),
      seconds.toFixed(2),
      processor.toFixed(2),
      marked(ratio.toFixed(2), ratio <= limit),
      marked(`${(Math.floor(share * 1000) / 10).toFixed(1)}%`, share > LEAST_KERNEL_SHARE),
      marked(Math.round(megabytes), !(megabytes > memoryAllowed(log))),
      memoryAllowed(log),
    );
  }
  console.log(
    `  "!" marks a MISSED target: ${limit} times IIS's time a byte, ${LEAST_KERNEL_SHARE * 100}% by the kernel, or the memory allowed.`,
  );
}

export async function formats() {
  const logs = {};
  for (const format of FORMATS.filter(canGenerate)) logs[format] = await generatedToSize(format);
  await againstIis(logs, 1.5);
}

export async function applications() {
  const logs = {};
  for (const name of applicationLogs()) logs[name] = await repeated(name);
  if (Object.keys(logs).length > 0) await againstIis(logs, 2.5);
}

export async function manyFiles() {
  const logs = { 'short W3C rows': await shortRowsLog(), combined: await generated('combined') };
  for (const name of applicationLogs('Hadoop', 'OpenSSH')) logs[name] = await repeated(name);
  for (const [name, log] of Object.entries(logs)) {
    const { one, many } = race({ one: reportOf(log), many: reportOf(await inFiles(log, FILES)) });
    showOurs(`${name}: one file`, one, log);
    showOurs(`${name}: ${FILES.toLocaleString('en-US')} files`, many, log);
    showRatio(`${name}: ratio`, many.seconds / one.seconds, 1.5);
  }
}

export async function patterns() {
  for (const name of applicationLogs('Hadoop', 'HDFS')) {
    const log = await repeated(name);
    const events = labelsOf(name, 'EventId');
    const commonest = Math.max(...Object.values(tally(events, log.answers.entries / events.length)));
    const check = ({ stdout }) => {
      const found = JSON.parse(stdout);
      const sum = (key) => found.reduce((total, pattern) => total + pattern[key], 0);
      assert.deepEqual(
        [sum('count'), sum('errors'), found[0].count],
        [log.answers.entries, log.answers.errors, commonest],
      );
    };
    const { report, folded } = race({
      report: reportOf(log),
      folded: { command: sluice('patterns', log.path, '--json'), check },
    });
    showOurs(`${name}: report`, report, log);
    showOurs(`${name}: patterns`, folded, log);
    showRatio(`${name}: ratio`, folded.seconds / report.seconds, 2);
  }
}

export async function exportMemory() {
  const log = await generated('iis');
  const output = join(FOLDER, `errors-${process.pid}.csv`);
  const check = () => {
    const [header, ...rows] = readFileSync(output, 'utf8').trimEnd().split(/\r?\n/);
    rmSync(output);
    // No cell before the status holds a comma.
    const column = header.split(',').indexOf('status');
    const statuses = rows.map((row) => row.split(',')[column]);
    const errors = Object.entries(log.answers.status).filter(([status]) => status >= 400);
    assert.deepEqual(tally(statuses, 1), Object.fromEntries(errors));
  };
  const command = sluice('export', log.path, '--filter', 'is:error', '--output', output);
  showOurs('export --filter is:error', race({ ours: { command, check } }, Math.min(RUNS, 3)).ours, log);
}
