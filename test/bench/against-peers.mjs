// `report` against other programs that compute the same figures.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { checkAnswers, cores, duckdb, reportOf, showOurs } from './commands.mjs';
import { repeated } from './loghub.mjs';
import { FOLDER, generated, generatedToSize } from './logs.mjs';
import { isInstalled, once, race, RUNS, show, showRatio, timesAndMemory } from './measure.mjs';
import { applicationLogs, canGenerate } from './reading.mjs';

const POLARS = '2.2.0';

function showRace(name, peerName, { ours, peer }, log, limit) {
  showOurs(`${name}: Sluice`, ours, log);
  show(`${name}: ${peerName}`, timesAndMemory(peer));
  showRatio(`${name}: ratio`, ours.seconds / peer.seconds, limit);
}

/** The generator knows the totals. On the lists, the two must agree with each other. */
function raceReports(log, peer) {
  const { slowest, topClients, daily } = JSON.parse(once(reportOf(log).command).stdout);
  const check = (run) => checkAnswers(run, { ...log.answers, slowest, topClients, daily });
  return race({ ours: { ...reportOf(log), check }, peer: { ...peer, check } });
}

export async function againstDuckdb() {
  for (const [format, limit] of Object.entries({ iis: 0.4, combined: 0.4, json: 0.45, csv: 0.7 })) {
    if (!canGenerate(format)) continue;
    const log = await generated(format);
    showRace(format, 'DuckDB', raceReports(log, { command: duckdb('report', format, log.path) }), log, limit);
  }
}

/** A Python that has Polars; null if none can be made. */
function polarsPython() {
  const folder = join(FOLDER, `polars-${POLARS}`);
  const python = join(folder, process.platform === 'win32' ? 'Scripts' : 'bin', 'python');
  const succeeds = (program, ...args) => spawnSync(program, args).status === 0;
  if (succeeds(python, '-c', 'import polars')) return python;
  console.error(`Installing Polars ${POLARS} in ${folder}`);
  const isMade =
    succeeds('python3', '-m', 'venv', folder) &&
    succeeds(python, '-m', 'pip', 'install', `polars==${POLARS}`);
  return isMade ? python : null;
}

export async function polars() {
  const python = polarsPython();
  if (!python) return show('Polars', 'not measured: python3 could not install it in a venv');
  const log = await generated('iis');
  const peer = {
    command: [python, 'test/bench/polars-report.py', log.path],
    env: { POLARS_MAX_THREADS: String(cores) },
  };
  showRace('iis', `Polars ${POLARS}`, raceReports(log, peer), log, 0.5);
}

const UNFAIR_TO_LNAV = {
  HealthApp: 'lnav misses its times that lack leading zeros',
  Linux: 'once it is repeated, lnav takes ten times as long as on the others',
};

/** lnav only counts the entries by level, which is less than `report` does. It is given the formats that it lacks. */
export async function lnav() {
  if (!isInstalled('lnav')) return show('lnav', 'not measured: it is not installed');
  const home = join(FOLDER, 'lnav');
  cpSync('test/bench/lnav-formats.json', join(home, 'formats', 'loghub', 'formats.json'));
  const logs = canGenerate('syslog') ? { syslog: await generatedToSize('syslog') } : {};
  for (const name of applicationLogs()) {
    if (name in UNFAIR_TO_LNAV) show(name, `not measured: ${UNFAIR_TO_LNAV[name]}`);
    else logs[name] = await repeated(name);
  }
  for (const [name, log] of Object.entries(logs)) {
    const query = ';SELECT log_level AS level, count(*) AS count FROM all_logs GROUP BY 1';
    const check = ({ stdout }) => {
      const rows = JSON.parse(stdout).map(({ level, count }) => [
        level === 'warning' ? 'warn' : level,
        count,
      ]);
      const entries = rows.reduce((sum, [, count]) => sum + count, 0);
      assert.equal(entries, log.answers.entries, name);
      if (log.answers.levels) assert.deepEqual(Object.fromEntries(rows), log.answers.levels, name);
    };
    const peer = {
      command: ['lnav', '-n', '-I', home, '-c', query, '-c', ':write-json-to -', log.path],
      env: { HOME: home, XDG_CONFIG_HOME: home },
      check,
    };
    showRace(name, 'lnav', race({ ours: reportOf(log), peer }, Math.min(RUNS, 3)), log, 1);
  }
}
