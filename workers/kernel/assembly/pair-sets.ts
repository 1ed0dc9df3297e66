// Finds the steps that follow a set of pairs, by the sum of the pairs' codes.
import { MAX_PAIR_SETS } from './layout';

const SLOTS: usize = MAX_PAIR_SETS * 2;
const table = memory.data(8192 * 2 * 16, 16);

function slotOf(code: u64): usize {
  let slot = usize(code >> 32) & (SLOTS - 1);
  while (load<usize>(table + slot * 16, 8) && load<u64>(table + slot * 16) !== code)
    slot = (slot + 1) & (SLOTS - 1);
  return table + slot * 16;
}

export function stepAfterPairs(code: u64): usize {
  return load<usize>(slotOf(code), 8);
}

export function setStepAfterPairs(code: u64, step: usize): void {
  const slot = slotOf(code);
  store<u64>(slot, code);
  store<usize>(slot, step, 8);
}

export function clearPairSets(): void {
  memory.fill(table, 0, SLOTS * 16);
}
