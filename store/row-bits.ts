// Sets of rows, with one bit for each row id. Null stands for every row.

export const noRowBits = (rows: number): Int32Array =>
  new Int32Array(new SharedArrayBuffer(Math.ceil(rows / 32) * 4));

export const isSelected = (bits: Int32Array | null, id: number): boolean =>
  !bits || (bits[id >>> 5] & (1 << id)) !== 0;

export function selectRow(bits: Int32Array, id: number): void {
  bits[id >>> 5] |= 1 << id;
}

/** The rows that are not in a set. It may have some past the last row. */
export function otherBits(bits: Int32Array): Int32Array {
  const others = noRowBits(bits.length * 32);
  for (let index = 0; index < bits.length; index++) others[index] = ~bits[index];
  return others;
}

export const sharedIds = (count: number): Uint32Array => new Uint32Array(new SharedArrayBuffer(count * 4));

function countOnes(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const fours = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** How many of the rows from `from` up to `to` are in both sets. */
export function countShared(a: Int32Array | null, b: Int32Array | null, from: number, to: number): number {
  const [first, second] = [a ?? b, b ?? a];
  if (!first || !second || from >= to) return Math.max(0, to - from);
  const last = Math.min((to - 1) >>> 5, first.length - 1, second.length - 1);
  let count = 0;
  for (let index = from >>> 5; index <= last; index++) {
    let word = first[index] & second[index];
    if (index * 32 < from) word &= -1 << from;
    if (to - index * 32 < 32) word &= ~(-1 << to);
    count += countOnes(word);
  }
  return count;
}

const BLOCK_WORDS = 256;

/** The rows of a set in the order of their ids, without a list of them. */
export class RowRanks {
  /** How many rows come before each block of words. */
  private readonly before: Uint32Array;

  constructor(private readonly bits: Int32Array | null) {
    const words = bits?.length ?? 0;
    this.before = new Uint32Array(Math.ceil(words / BLOCK_WORDS) + 1);
    for (let block = 1, index = 0, count = 0; bits && index < words; block++) {
      for (const end = Math.min(words, index + BLOCK_WORDS); index < end; index++)
        count += countOnes(bits[index]);
      this.before[block] = count;
    }
  }

  /** Past the last row, gives more than any id. */
  idAt(position: number): number {
    return this.idsAt(position, 1)[0] ?? 2 ** 32 - 32;
  }

  idsAt(position: number, count: number): Uint32Array {
    const { bits, before } = this;
    const ids = new Uint32Array(count);
    if (!bits) return ids.map((_, at) => position + at);
    let block = 0;
    for (let high = before.length - 1; block < high;) {
      const middle = (block + high + 1) >> 1;
      if (before[middle] <= position) block = middle;
      else high = middle - 1;
    }
    let at = before[block] - position;
    for (let index = block * BLOCK_WORDS; at < count && index < bits.length; index++) {
      let word = bits[index];
      const ones = at < -32 ? countOnes(word) : 0;
      if (ones > 0) [at, word] = [at + ones, 0];
      for (; word !== 0 && at < count; word &= word - 1, at++)
        if (at >= 0) ids[at] = index * 32 + 31 - Math.clz32(word & -word);
    }
    return ids.subarray(0, Math.max(0, at));
  }
}
