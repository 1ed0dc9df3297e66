import fc from 'fast-check';
import { expect, test } from 'vitest';
import { stepsOf } from '../../../workers/insight/detect/steps';
import { dice } from '../../bench/incidents-logs.mjs';

const BINS = 400;
const among = new Uint32Array(BINS).fill(200);
const stepsIn = (seed, meanAt) => {
  const { poisson } = dice(seed);
  const counts = among.map((_, bin) => poisson(meanAt(bin)));
  return stepsOf({ counts, among, ratio: 2.5, least: 8 }, new Uint8Array(BINS).fill(1));
};

test('a step of any length is found where it begins, and is set against what came before', () => {
  fc.assert(
    fc.property(fc.nat(), fc.integer({ min: 24, max: 330 }), (seed, from) => {
      const [step, ...others] = stepsIn(seed, (bin) => (bin >= from ? 20 : 1));
      expect(others).toEqual([]);
      expect(Math.abs(step.from - from)).toBeLessThanOrEqual(1);
      expect(step.to).toBe(BINS);
      expect(step.count / step.expected).toBeGreaterThan(10);
    }),
    { seed: 1 },
  );
});

test('a steady share has no step, whatever spike it has', () => {
  fc.assert(
    fc.property(
      fc.nat(),
      fc.nat(BINS),
      fc.nat(20),
      fc.double({ min: 0.01, max: 30, noNaN: true }),
      (seed, from, width, mean) => {
        expect(stepsIn(seed, (bin) => (bin >= from && bin < from + width ? 150 : mean))).toEqual([]);
      },
    ),
    { seed: 1 },
  );
});

test('trouble that grows in stages is one step', () => {
  expect(stepsIn(1, (bin) => (bin < 100 ? 0.5 : bin < 250 ? 10 : 100))).toMatchObject([
    { from: 100, to: BINS },
  ]);
});
