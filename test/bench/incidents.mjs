// How well incidents are found and explained, and how fast. SEED picks other logs; VERBOSE lists each miss.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { KINDS, plantedLog, SIZES, STRENGTHS } from './incidents-logs.mjs';
import { generated } from './logs.mjs';
import { atMost, median, RUNS, show } from './measure.mjs';

const FIRST_SEED = Number(process.env.SEED ?? 70_000);
const TOLERANCE = 120_000;
const PLANTED_EACH = 2;
const QUIET_EACH = 15;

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
    const id = await engine.open({ paths: [path] });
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

function showAccuracy(trials) {
  const planted = trials.filter(({ kind }) => kind);
  const count = (list, name) => list.filter((trial) => trial[name]).length;
  for (const [key, names] of Object.entries({ kind: KINDS, strength: STRENGTHS, size: Object.keys(SIZES) })) {
    for (const name of names) {
      const some = planted.filter((trial) => trial[key] === name);
      show(`found: ${name}`, share(count(some, 'found'), some.length));
    }
  }
  const found = count(planted, 'found');
  show(
    'found, both ends within two minutes',
    share(found, planted.length),
    verdict('90%', found >= 0.9 * planted.length),
  );
  show('found, with any ends', share(count(planted, 'noticed'), planted.length));
  const caused = planted.filter((trial) => trial.found && trial.cause);
  const named = count(caused, 'named');
  show('true cause first', share(named, caused.length), verdict('90%', named >= 0.9 * caused.length));
  const quiet = trials.filter(({ kind }) => !kind);
  const alarms = count(quiet, 'alarms');
  show(
    'quiet logs with a false alarm',
    share(alarms, quiet.length),
    verdict('5%', alarms * 20 <= quiet.length),
  );
  show('other logs with a false alarm', share(count(planted, 'alarms'), planted.length));
}

export const incidentAccuracy = () =>
  withEngine(async ({ engine, withLog, folder }) => {
    const plans = Object.keys(SIZES).flatMap((size) => [
      ...KINDS.flatMap((kind) =>
        STRENGTHS.flatMap((strength) => Array(PLANTED_EACH).fill({ size, kind, strength })),
      ),
      ...Array(QUIET_EACH).fill({ size }),
    ]);
    const path = join(folder, 'planted.log');
    const trials = [];
    for (const [at, plan] of plans.entries()) {
      const seed = FIRST_SEED + at;
      const { text, from, to, cause } = plantedLog({ ...plan, ...SIZES[plan.size], seed });
      writeFileSync(path, text);
      const incidents = await withLog(path, (id) => engine.incidents(id, { zone: 'UTC' }));
      const touching = incidents.filter((incident) => plan.kind && incident.from < to && incident.to > from);
      const [match] = touching;
      const errors = match && [match.from - from, match.to - to];
      const found = errors?.every((error) => Math.abs(error) <= TOLERANCE);
      const named = match?.causes[0]?.value === cause;
      const alarms = incidents.length - touching.length;
      trials.push({ ...plan, cause, found, named, alarms, noticed: match });
      if (process.env.VERBOSE && (alarms || (plan.kind && !(found && named))))
        console.log(seed, JSON.stringify({ ...plan, errors, cause, said: match?.causes[0]?.term, alarms }));
    }
    showAccuracy(trials);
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
