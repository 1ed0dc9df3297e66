// The loops of a filter on columns. Rows are bits, in whole words, so these read up to 31 rows past the last.

function lookUpOf<Code>(verdicts: usize, codes: usize, count: usize, table: usize): void {
  for (let i: usize = 0; i < count; i++)
    store<u8>(verdicts + i, load<u8>(table + <usize>load<Code>(codes + i * sizeof<Code>())));
}

/** Writes the table's byte for each code. */
export function lookUpVerdicts(
  verdicts: usize,
  codes: usize,
  width: usize,
  count: usize,
  table: usize,
): void {
  if (width === 1) lookUpOf<u8>(verdicts, codes, count, table);
  else if (width === 2) lookUpOf<u16>(verdicts, codes, count, table);
  else lookUpOf<u32>(verdicts, codes, count, table);
}

function bitsOf(verdicts: usize, bit: i32): u32 {
  const low = i8x16.bitmask(i8x16.shl(v128.load(verdicts), 7 - bit));
  return low | (i8x16.bitmask(i8x16.shl(v128.load(verdicts, 16), 7 - bit)) << 16);
}

/** A verdict has bit 1 if it is known, and bit 0 if it passes. Writes the wanted rows that pass, and counts the words that have an unknown one. */
export function packVerdicts(out: usize, verdicts: usize, wanted: usize, words: usize): i32 {
  let unknown: i32 = 0;
  for (let word: usize = 0; word < words; word++) {
    const asked = load<u32>(wanted + word * 4);
    store<u32>(out + word * 4, bitsOf(verdicts + word * 32, 0) & asked);
    if (asked & ~bitsOf(verdicts + word * 32, 1)) unknown++;
  }
  return unknown;
}

/** The wanted rows whose numbers lie from `low` to `high`. */
export function markBetween(
  out: usize,
  numbers: usize,
  wanted: usize,
  words: usize,
  low: f64,
  high: f64,
): void {
  const lows = f64x2.splat(low);
  const highs = f64x2.splat(high);
  for (let word: usize = 0; word < words; word++) {
    let bits: u32 = 0;
    for (let row: usize = 0; row < 32; row += 2) {
      const pair = v128.load(numbers + (word * 32 + row) * 8);
      bits |= (<u32>i64x2.bitmask(v128.and(f64x2.ge(pair, lows), f64x2.le(pair, highs)))) << (<u32>row);
    }
    store<u32>(out + word * 4, bits & load<u32>(wanted + word * 4));
  }
}
