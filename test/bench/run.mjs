// The benchmark. Run it with nothing else running: npm run bench [-- PART...]. RUNS sets how often each thing is timed.
// SCALE=0.02 shrinks the logs, to try the benchmark itself. `reading` stands for the parts that time a first reading.
import assert from 'node:assert/strict';
import { rmSync, statSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { againstDuckdb, lnav, polars } from './against-peers.mjs';
import { cores, duckdb, reportOf, sluice } from './commands.mjs';
import { copyTimes } from './copying.mjs';
import { incidentAccuracy, incidentSpeed } from './incidents.mjs';
import { FOLDER, generated, SHAPES } from './logs.mjs';
import { atMost, benchWindow, isInstalled, once, race, RUNS, show, timeAndMemory } from './measure.mjs';
import { applications, exportMemory, formats, manyFiles, patterns } from './reading.mjs';
import { huge, reopening } from './reopening.mjs';
import { search } from './search.mjs';
import { spark } from './spark.mjs';
import { sql } from './sql.mjs';

// Only the parts that are about the index use one, and never the user's own.
process.env.SLUICE_CACHE = 'off';

const PARTS = {
  formats,
  applications,
  lnav,
  report: againstDuckdb,
  polars,
  files: manyFiles,
  patterns,
  memory: exportMemory,
  search,

  async paths() {
    const log = await generated('iis');
    const mapped = reportOf(log);
    const results = race({
      'passes by positional reads': reportOf(log),
      'passes through the mapping': { ...mapped, env: { SLUICE_MAP_PASSES: '1' } },
      'one worker': reportOf(log, '--workers', '1'),
    });
    for (const [name, result] of Object.entries(results)) show(name, timeAndMemory(result));
    for (const [name, millis] of Object.entries(copyTimes(log.path))) show(name, `${Math.round(millis)} ms`);
  },

  async scale() {
    const logs = { small: reportOf(await generated('iis')), large: reportOf(await generated('iis', 3e7)) };
    const { small, large } = race(logs, Math.min(RUNS, 3));
    const ratio = large.seconds / small.seconds;
    show('30 million rows', timeAndMemory(large), atMost(large.megabytes, 2070, ' MB'));
    show('ratio to 3 million', ratio.toFixed(1), atMost(ratio, 11));
  },

  reopening,
  huge,

  async export() {
    const { path, answers } = await generated('iis');
    const output = join(FOLDER, 'export.csv');
    const columns =
      'time,client,host,method,path,query,status,bytes,duration,referrer,agent,s-sitename,s-port,cs(Cookie),sc-substatus,sc-win32-status,cs-bytes';
    const check = () => {
      assert.ok(statSync(output).size > statSync(path).size * 0.9);
      assert.equal(
        JSON.parse(once(sluice('report', output, '--json', '--format', 'plain')).stdout).entries,
        answers.entries + 1,
      );
      rmSync(output);
    };
    const contenders = {
      ours: sluice('export', path, '--columns', columns, '--output', output),
      peer: duckdb('export', 'iis', path, output),
    };
    const { ours, peer } = race(
      { ours: { command: contenders.ours, check }, peer: { command: contenders.peer, check } },
      Math.min(RUNS, 3),
    );
    show('Sluice', timeAndMemory(ours));
    show('DuckDB', timeAndMemory(peer));
    show('ratio', (ours.seconds / peer.seconds).toFixed(2), atMost(ours.seconds / peer.seconds, 1));
  },

  sql,
  spark,

  async shapes() {
    for (const [name, make] of Object.entries(SHAPES))
      show(name, timeAndMemory(race({ ours: reportOf(await make()) }, Math.min(RUNS, 3)).ours));
  },

  async peers() {
    const log = await generated('combined');
    const counts = (pattern) => (run) =>
      assert.equal(Number(pattern.exec(run.stdout)[1]), log.answers.entries);
    const peers = {
      lnav: {
        command: ['lnav', '-n', '-c', ';SELECT count(*) AS entries FROM access_log', log.path],
        check: counts(/entries\s+(\d+)/),
      },
      goaccess: {
        command: ['goaccess', log.path, '--log-format=COMBINED', '-q', '--no-progress', '-o', 'json'],
        check: counts(/"total_requests": *(\d+)/),
      },
    };
    const installed = Object.entries(peers).filter(
      ([name]) => isInstalled(name) || show(name, 'not installed'),
    );
    const results = race({ Sluice: reportOf(log), ...Object.fromEntries(installed) }, 1);
    for (const [name, result] of Object.entries(results))
      show(
        name,
        timeAndMemory(result),
        `${(result.seconds / results.Sluice.seconds).toFixed(1)} times Sluice`,
      );
  },

  incidents: incidentSpeed,
  accuracy: incidentAccuracy,

  async window() {
    benchWindow({ BENCH_LOGS: JSON.stringify([await generated('iis'), await generated('iis', 3e7)]) });
  },
};

const READING = ['formats', 'applications', 'lnav', 'report', 'polars', 'files', 'patterns', 'memory'];

const asked = process.argv.slice(2).flatMap((name) => (name === 'reading' ? READING : name));
const unknown = asked.find((name) => !Object.hasOwn(PARTS, name));
if (unknown)
  throw new Error(`There is no part "${unknown}". The parts are: ${Object.keys(PARTS).join(', ')}.`);
console.log(
  `${cpus()[0].model}, ${cores} cores, Node ${process.versions.node}; medians of up to ${RUNS} runs`,
);
for (const name of asked.length > 0 ? asked : Object.keys(PARTS)) {
  console.log(name);
  await PARTS[name]();
}
