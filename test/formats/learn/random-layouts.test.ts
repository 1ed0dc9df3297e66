import { expect, test } from 'vitest';
import { misreading, randomLog } from '../../support/random-layouts';
import { read } from '../read';

const FIRST = Number(process.env.SEED ?? 0);
const COUNT = Number(process.env.LAYOUTS ?? 200);

test('logs in random layouts are read rightly with no warning, and none wrongly in silence', async () => {
  const outcomes = { wrong: [], silent: [], needless: [] };
  for (let seed = FIRST; seed < FIRST + COUNT; seed++) {
    const { text, entries } = randomLog(seed);
    const { rows, warnings, name } = await read(text);
    const fault = misreading(rows, entries);
    const report = `${seed} ${name}: ${fault ?? warnings[0]}: ${text.split('\n')[1]}`;
    if (fault) outcomes[warnings.length > 0 ? 'wrong' : 'silent'].push(report);
    else if (warnings.length > 0) outcomes.needless.push(report);
  }
  if (process.env.LAYOUTS)
    console.log(
      Object.entries(outcomes)
        .map(([kind, list]) => `${kind}: ${list.length}\n${list.slice(0, 40).join('\n')}`)
        .join('\n'),
    );
  expect(outcomes.silent).toEqual([]);
  expect(outcomes.wrong.length).toBeLessThanOrEqual(0.02 * COUNT);
  expect(outcomes.needless.length).toBeLessThanOrEqual(0.02 * COUNT);
});
