// Every template keeps its promise: for lines that nearly have its shape, the kernel refuses or reads as the plain reader.
import { describe, expect, it } from 'vitest';
import { KNOWN_RECORDS } from '../../../formats/catalogue/dialects';
import { FORMATS } from '../../../formats/registry';
import { checkKernel } from '../../support/kernel-check';
import { nearLines } from '../../support/near-lines';
import { randomLog } from '../../support/random-layouts';
import { SHAPED_LOGS } from '../../support/shaped-logs';

const SEED = Number(process.env.SEED ?? 1);
const RUNS = Math.max(1, Number(process.env.RUNS ?? 1));
const linesOf = (text) => text.split('\n').filter(Boolean);
const thrice = (lines) => [...lines, ...lines, ...lines];

async function check(lines, count, options) {
  const rows = lines.filter((line) => !/^#\D/.test(line)).slice(0, 40);
  const result = await checkKernel(lines, nearLines(rows, SEED, count * RUNS), options);
  expect(result.differences.slice(0, 3)).toEqual([]);
  return result;
}

describe('the kernel agrees with the plain reader', { timeout: RUNS * 60_000 }, () => {
  it.each(FORMATS)('near the samples of $name', async ({ samples }) => {
    for (const sample of samples) await check(thrice(linesOf(sample)), 100);
  });

  it('near the records of every known dialect', async () => {
    for (const { samples } of KNOWN_RECORDS) await check(thrice(linesOf(samples[0].text)), 60);
  });

  it('near learnt layouts, nearly all of whose lines it reads', async () => {
    const shares = [];
    for (let seed = SEED * 1000; seed < SEED * 1000 + 20 * RUNS; seed++) {
      const { rows, kernelRows } = await check(linesOf(randomLog(seed, 120).text), 100);
      shares.push(kernelRows / rows);
    }
    expect(shares.filter((share) => share > 0.7).length).toBeGreaterThanOrEqual(0.85 * shares.length);
  });

  it.each(Object.entries(SHAPED_LOGS))('near %s', async (_, { lines, options }) => {
    expect((await check(lines(60), 200, options)).kernelRows).toBeGreaterThan(0);
  });
});
