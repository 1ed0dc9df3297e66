// Random regular expressions, over so few characters that their parts often compete for the same text.
import { expect, it } from 'vitest';
import { Cutter } from '../../../formats/templates/cutter';
import { cutByPattern, finishPath } from '../../../formats/templates/regex-cuts';
import { Entry } from '../../../formats/entry';
import { NO_FACTS } from '../../../formats/facts';
import * as L from '../../../workers/kernel/assembly/layout';
import { kernel } from '../../support/kernel-check';
import { seeded } from '../../support/logs';

const RUNS = Math.max(1, Number(process.env.RUNS ?? 1));
const ATOMS = ['a', ':', ' ', 'é', '\\d', '\\w', '\\S', '.', '[^:]', '[ab]', '\\s'];
const COUNTS = ['', '', '+', '+', '*', '?', '+?', '*?', '{2}', '{1,2}'];
const FILE = { format: { name: 'random', facts: NO_FACTS }, durationUnit: null };

function randomPattern({ pick, below }) {
  const atom = () => pick(ATOMS) + pick(COUNTS);
  const some = () => Array.from({ length: 1 + below(2) }, atom).join('');
  const part = () =>
    pick([
      atom,
      atom,
      () => pick([...':a ']),
      () => `(?:${some()})?`,
      () => `(?:${some()}|${some()})`,
      () => `(?!${some()})`,
    ])();
  const parts = (most) => Array.from({ length: below(most + 1) }, part).join('');
  return new RegExp(`^${parts(2)}(?<x>${part()}${parts(1)})${parts(3)}${pick(['$', '$', ''])}`, 'sd');
}

/** Its template marks where the group stands. */
function templateOf(pattern, line) {
  const cut = new Cutter(line);
  const path = cutByPattern(cut, pattern, 0);
  const group = path?.groups.find(({ name }) => name === 'x');
  if (!group || group.to === group.from) return null;
  cut.give(group.from, group.to, { field: 'x' });
  return finishPath(cut, path);
}

it('finds a group where its expression does, in every line that fits the template of another', () => {
  const random = seeded(Number(process.env.SEED ?? 1));
  const { call, templates } = kernel;
  let fitted = 0;
  for (let run = 0; run < 600 * RUNS; run++) {
    const pattern = randomPattern(random);
    kernel.reset();
    call.trustUtf8(true);
    templates.beginTask(null);
    const at = kernel.allocateText(100);
    const set = templates.open(FILE, '', `${run}`);
    const steps = new Map();
    for (let tries = 0; tries < 120; tries++) {
      const line = Array.from({ length: 1 + random.below(7) }, () => random.pick([...'aab1:: é'])).join('');
      kernel.memory.write(`${line}\n`, at);
      const expected = pattern.exec(line)?.indices.groups.x;
      if (call.matchLine(at)) {
        const step = steps.get(call.matched.value);
        const found = [L.STEP_FROM, L.STEP_TO].map(
          (end) => kernel.memory.toString('utf8', at, kernel.memory.readUInt32LE(step + end)).length,
        );
        if (String(found) !== String(expected)) expect(found, `${pattern} on "${line}"`).toEqual(expected);
        fitted++;
      } else if (expected) {
        set.earn(Infinity);
        set.learn(
          { template: () => templateOf(pattern, line) },
          line,
          () => new Entry(),
          at,
          ({ address }, addresses) => {
            steps.set(address, [...addresses].find(([{ slot }]) => slot.field === 'x')[1]);
            return true;
          },
        );
      }
    }
  }
  expect(fitted).toBeGreaterThan(1000 * RUNS);
});
