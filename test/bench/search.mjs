// Searches in an open log, against ripgrep on the same file. Both ignore letter case, and must count the same.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { withEngine } from './incidents.mjs';
import { loghubNames, repeated } from './loghub.mjs';
import { generated } from './logs.mjs';
import { atMost, isInstalled, median, RUNS, show, showRatio } from './measure.mjs';

const KINDS = {
  text: { limit: 1.3, flags: ['--fixed-strings'], filterOf: (text) => ({ kind: 'contains', text }) },
  regex: {
    limit: 2,
    flags: [],
    filterOf: (source) => ({
      kind: 'field',
      field: 'raw',
      tests: [{ is: 'regex', source, ignoreCase: true }],
    }),
  },
};

// From what no row has to what most have, and for expressions on to those without fixed text.
const IN_REQUESTS = {
  text: ['no such text', 'deadbeef', 'post-77/', 'checkout', 'mozilla'],
  regex: ['time(d )?out', 'deadbeef|cafebabe|sqlmap', 'post-\\d+7/index', 'chrome/1[01]\\d\\.0', '[a-f]{12}'],
};
const IN_MESSAGES = {
  text: ['no such text', 'exception', '0020_m_000005', 'error', 'info'],
  regex: [
    'time(d )?out',
    '\\w+Exception',
    'attempt_\\d+_\\d+_m_0+5',
    'error|warn|fatal',
    '(\\d+\\.){3}\\d+:\\d+',
  ],
};

async function timed(work) {
  const began = performance.now();
  return { count: await work(), millis: performance.now() - began };
}

/** Sluice's time runs until it has the count and the first page. Each run opens the log anew, as answers are kept. */
async function compare({ engine, withLog }, name, path, searches) {
  const trials = Object.entries(searches).flatMap(([kind, texts]) =>
    texts.map((text) => ({ kind, text, ours: [], theirs: [] })),
  );
  for (let run = 0; run < RUNS; run++) {
    await withLog(path, async (id) => {
      const page = (filter) => engine.rows(id, { filter, offset: 0, limit: 50 });
      // As in the window, rows are on screen before anything is searched for.
      await Promise.all([page(null), page(null)]);
      for (const { kind, text, ours, theirs } of trials) {
        const { flags, filterOf } = KINDS[kind];
        const found = await timed(async () => (await page(filterOf(text))).total);
        const args = ['--no-config', '--count', '--ignore-case', ...flags, '--', text, path];
        const expected = await timed(() => Number(spawnSync('rg', args).stdout));
        assert.equal(found.count, expected.count, text);
        ours.push(found.millis);
        theirs.push(expected.millis);
      }
    });
  }
  for (const [kind, { limit }] of Object.entries(KINDS)) {
    const ratios = trials
      .filter((trial) => trial.kind === kind)
      .map((trial) => {
        const [ours, theirs] = [median(trial.ours), median(trial.theirs)];
        const figure = `${Math.round(ours)} ms / ${Math.round(theirs)} ms = ${(ours / theirs).toFixed(2)}`;
        show(`${name}: ${trial.text}`, figure, atMost(ours / theirs, limit));
        return ours / theirs;
      });
    showRatio(`${name}: ${kind}, median ratio`, median(ratios), limit);
  }
}

export async function search() {
  if (!isInstalled('rg')) return show('ripgrep', 'not installed');
  await withEngine(async (tools) => {
    await compare(tools, 'iis', (await generated('iis')).path, IN_REQUESTS);
    if (loghubNames().includes('Hadoop'))
      await compare(tools, 'Hadoop', (await repeated('Hadoop')).path, IN_MESSAGES);
  });
}
