// How well incidents are found and explained, and how fast. SEED picks other logs; FAMILY some; VERBOSE lists each miss.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { FAMILIES } from './incidents-families.mjs';
import { generated } from './logs.mjs';
import { atMost, median, RUNS, show } from './measure.mjs';

const FIRST_SEED = Number(process.env.SEED ?? 424_000);
const TOLERANCE = 120_000;
/** Where an incident touches few entries, its ends cannot be seen more closely than the time that this many take. */
const TOLERATED_ENTRIES = 8;

/** The engine runs in this process, on the built workers, so that a query can be timed apart from reading. */
export async function withEngine(work) {
  const folder = mkdtempSync(join(tmpdir(), 'sluice-incidents-'));
  const { build } = await import('vite');
  await build({
    ...{ configFile: false, logLevel: 'error', ssr: { noExternal: true } },
    build: {
      ssr: 'engine/local-engine.ts',
      outDir: folder,
      rollupOptions: { output: { format: 'cjs', entryFileNames: 'engine.js' } },
    },
  });
  const engine = createRequire(import.meta.url)(join(folder, 'engine.js')).createEngine({
    root: resolve('out'),
  });
  async function withLog(path, use) {
    const id = await engine.open({ paths: [path].flat() });
    let status = await engine.status(id);
    while (status.phase === 'reading') status = await engine.status(id, status.version);
    return use(id).finally(() => engine.close(id));
  }
  try {
    await work({ engine, withLog, folder });
  } finally {
    await engine.dispose();
    rmSync(folder, { recursive: true });
  }
}

const share = (part, whole) => `${part} of ${whole} (${Math.round((100 * part) / whole)}%)`;
const verdict = (target, isMet) => `target ${target}: ${isMet ? 'met' : 'MISSED'}`;

const countOf = (trials, name) => trials.filter((trial) => trial[name]).length;

function showAccuracy(family, trials) {
  const planted = trials.filter(({ kind }) => kind);
  const caused = planted.filter(({ found, hasCause }) => found && hasCause);
  const quiet = trials.filter(({ kind }) => !kind);
  const line = (title, some, name, target, isMet) => {
    const count = countOf(some, name);
    const judged = family === 'all' && target ? verdict(target, isMet(count / some.length)) : undefined;
    if (some.length > 0) show(`${family}: ${title}`, share(count, some.length), judged);
  };
  line('found', planted, 'found', '90%', (part) => part >= 0.9);
  line('found within two minutes', planted, 'isExact');
  line('found, with any ends', planted, 'noticed');
  line('true cause first', caused, 'named', '90%', (part) => part >= 0.9);
  line('quiet logs with a false alarm', quiet, 'alarms', '5%', (part) => part <= 0.05);
  line('other logs with a false alarm', planted, 'alarms');
}

function judge(incidents, { kind }, { from, to, touched, isCause }) {
  const touching = incidents.filter((incident) => kind && incident.from < to && incident.to > from);
  const [match] = touching;
  const error = match && Math.max(Math.abs(match.from - from), Math.abs(match.to - to));
  return {
    kind,
    noticed: match !== undefined,
    isExact: error <= TOLERANCE,
    found: error <= Math.max(TOLERANCE, (TOLERATED_ENTRIES * (to - from)) / touched),
    hasCause: isCause !== undefined,
    named: match && isCause?.(match),
    // A second report of the same trouble is a false alarm too.
    alarms: incidents.length - Math.min(1, touching.length),
  };
}

export const incidentAccuracy = () =>
  withEngine(async ({ engine, withLog, folder }) => {
    const all = [];
    for (const [number, [family, { plans, make }]] of Object.entries(FAMILIES).entries()) {
      if (process.env.FAMILY && !process.env.FAMILY.includes(family)) continue;
      const trials = [];
      for (const [at, plan] of plans.entries()) {
        const seed = FIRST_SEED + 1000 * number + at;
        const log = make({ ...plan, seed });
        const paths = Object.keys(log.files).map((name) => join(folder, name));
        Object.values(log.files).forEach((text, file) => writeFileSync(paths[file], text));
        const incidents = await withLog(paths, (id) => engine.incidents(id, { zone: 'UTC' }));
        const trial = judge(incidents, plan, log);
        trials.push(trial);
        const isMiss = plan.kind && (!trial.found || (trial.hasCause && !trial.named));
        if (!process.env.VERBOSE || !(isMiss || trial.alarms)) continue;
        const minutes = (time) => Math.round((time - log.from) / 60_000);
        console.log(
          seed,
          Object.values(plan).join(),
          `0..${minutes(log.to)} min, ${log.touched} entries`,
          log.cause,
        );
        for (const { from, to, symptoms, causes } of incidents)
          console.log(
            `    ${minutes(from)}..${minutes(to)}`,
            symptoms.map(({ measure }) => measure).join(),
            causes[0]?.term,
          );
      }
      showAccuracy(family, trials);
      all.push(...trials);
    }
    showAccuracy('all', all);
  });

export const incidentSpeed = () =>
  withEngine(async ({ engine, withLog }) => {
    const { path, answers } = await generated('iis');
    const filter = {
      kind: 'field',
      field: 'duration',
      tests: [{ is: 'compare', comparison: '>', value: 2000 }],
    };
    const jobs = {
      async incidents(id) {
        const [first] = await engine.incidents(id, { zone: 'UTC' });
        assert.ok(Math.abs(first.from - Date.parse(answers.incident)) <= TOLERANCE);
        return first;
      },
      Explain: (id) => engine.explain(id, { filter }),
    };
    for (const [name, job] of Object.entries(jobs)) {
      const times = [];
      // Each run opens the log afresh, so that nothing is remembered from the last.
      for (let run = 0; run < Math.min(RUNS, 3); run++) {
        await withLog(path, async (id) => {
          const began = performance.now();
          assert.equal((await job(id)).causes[0].value, '/api/checkout');
          times.push((performance.now() - began) / 1000);
        });
      }
      show(`${name}, 3 million rows`, `${median(times).toFixed(2)} s`, atMost(median(times), 1, ' s'));
    }
  });
