// Percentiles come from counts in fixed bins, so they do not depend on the order or the grouping of the rows.
// From 128 ms to 1024 ms a bin is one millisecond wide. Elsewhere there are 128 to each doubling, read off the
// bits of the double. So no bin is wider than 0.8%, and under 1024 ms none holds two whole numbers.

export const PER_DOUBLING = 128;
export const SMALLEST_EXPONENT = -20;
export const FIRST_WHOLE_BIN = (7 - SMALLEST_EXPONENT) * PER_DOUBLING;
export const FIRST_LONG_BIN = FIRST_WHOLE_BIN + 1024 - 128;
export const BIN_COUNT = 8192;

/** The high half of each double, at `2 * row + 1`, for `binOf`. */
export const halvesOf = (durations: Float64Array): Int32Array =>
  new Int32Array(durations.buffer, durations.byteOffset, durations.length * 2);

export function binStart(bin: number): number {
  if (bin === 0) return 0;
  if (bin >= FIRST_WHOLE_BIN && bin < FIRST_LONG_BIN) return bin - FIRST_WHOLE_BIN + 128;
  const steps =
    bin < FIRST_WHOLE_BIN ? bin + SMALLEST_EXPONENT * PER_DOUBLING : bin - FIRST_LONG_BIN + 10 * PER_DOUBLING;
  return 2 ** (steps >> 7) * (1 + (steps & 127) / PER_DOUBLING);
}

// The exponent and first nine bits of a double tell its bin. The kernel looks it up here too.
export const FIRST_PREFIX = (1023 + SMALLEST_EXPONENT) << 9;
export const BIN_OF_PREFIX = new Uint16Array(60 << 9);
for (let prefix = 0; prefix < BIN_OF_PREFIX.length; prefix++) {
  const exponent = (prefix >> 9) + SMALLEST_EXPONENT;
  const whole = FIRST_WHOLE_BIN - 128 + ((512 + (prefix & 511)) >> (9 - exponent));
  BIN_OF_PREFIX[prefix] =
    exponent < 7
      ? prefix >> 2
      : exponent < 10
        ? whole
        : FIRST_LONG_BIN + (prefix >> 2) - (10 - SMALLEST_EXPONENT) * PER_DOUBLING;
}

/** The bin of a duration, given the high half of its double. */
export function binOf(highHalf: number): number {
  const prefix = (highHalf >> 11) - FIRST_PREFIX;
  return prefix < 0 ? 0 : prefix < BIN_OF_PREFIX.length ? BIN_OF_PREFIX[prefix] : BIN_COUNT - 1;
}

const binValues = new Float64Array(BIN_COUNT);

/** The number with the fewest digits in a bin, which is what logs most likely wrote. */
export function binValue(bin: number): number {
  for (let digits = 1; bin > 0 && binValues[bin] === 0; digits++) {
    const [from, to] = [binStart(bin), binStart(bin + 1)];
    const round = [from, (from + to) / 2].map((near) => Number(near.toPrecision(digits)));
    binValues[bin] = round.find((value) => value >= from && value < to) ?? 0;
  }
  return binValues[bin];
}

export interface Percentiles {
  p50: number;
  p95: number;
  p99: number;
}

/** `binAt` gives the bin of the value of each rank, from 1; it is asked in rising order. */
export function percentiles(
  count: number,
  max: number,
  binAt: (rank: number, percent: number) => number,
): Percentiles {
  const at = (percent: number): number => {
    const rank = Math.ceil((percent * count) / 100);
    return rank === count ? max : Math.min(max, binValue(binAt(rank, percent)));
  };
  return { p50: at(50), p95: at(95), p99: at(99) };
}

export function percentilesOfCounts(
  counts: Uint32Array | Float64Array,
  count: number,
  max: number,
): Percentiles {
  let bin = -1;
  let below = 0;
  return percentiles(count, max, (rank) => {
    while (below < rank) below += counts[++bin];
    return bin;
  });
}

const scratch = new Uint32Array(BIN_COUNT);

/** May reorder the bins. */
export function percentilesOfBins(bins: Uint16Array, max: number): Percentiles {
  if (bins.length < 256) {
    bins.sort();
    return percentiles(bins.length, max, (rank) => bins[rank - 1]);
  }
  scratch.fill(0);
  for (let i = 0; i < bins.length; i++) scratch[bins[i]]++;
  return percentilesOfCounts(scratch, bins.length, max);
}
