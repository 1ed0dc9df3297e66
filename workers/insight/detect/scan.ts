// Finds where a count departs from its baseline. Windows of every doubling width are tried, and each is
// judged against how much the log's other windows of that width stray, so a bursty log sets a higher bar.
import { DAY, HOUR, MINUTE } from '../../../core/time/zone';
import type { Baseline } from './baselines';
import { clumpOf, running, total } from './counts';
import type { Bins, Departure, Series } from './counts';
import { ascending, quantile, surprise } from '../statistics';

export interface Signal {
  counts: Uint32Array;
  baseline: Baseline;
  /** The least multiple of the baseline that matters; below 1, the most. */
  ratio: number;
  /** The least difference from the baseline that matters, in entries. */
  least: number;
  /** Set for what visitors cause in the ordinary run of things, such as surges and 4xx errors. */
  isMild?: boolean;
}

interface Suspect extends Departure {
  /** In standard deviations of the log's own noise. */
  strength: number;
}

const OBVIOUS_SCORE = 8;
const FEWEST_WINDOWS = 10;
const MOST_WINDOWS = 1000;
const MOST_DEPARTURES = 400;

/** The quantiles that noise is measured at, each with its place in a normal distribution, and the strength to reach. */
interface Look {
  quantiles: [share: number, normal: number][];
  least: number;
}

const FIRST_LOOK: Look = { quantiles: [[0.7, 0.524]], least: 3 };
const SECOND_LOOK: Look = {
  quantiles: [
    [0.75, 0.674],
    [0.9, 1.282],
    [0.98, 2.054],
  ],
  least: 5.3,
};

/** Entries come in clumps of some size, and their rate wanders (`spread`). `scale` is the effect of both. */
interface Noise {
  clump: number;
  spread: number;
  scale: number;
}

const NO_NOISE: Noise = { clump: 1, spread: 0, scale: 1 };

class Scan {
  private readonly expected: Float64Array;
  private readonly countIn;
  private readonly expectedIn;
  private readonly usableIn;
  private readonly sign: number;
  /** Clumps too rare for any quantile still show in the variance, once the suspects are left out of it. */
  private readonly clump: number;

  constructor(
    private readonly signal: Signal,
    usable: Uint8Array,
    private readonly look: Look,
  ) {
    this.expected = signal.baseline(usable);
    this.countIn = running(signal.counts, this.expected);
    this.expectedIn = running(this.expected, this.expected);
    this.usableIn = running(usable, usable);
    this.sign = Math.sign(signal.ratio - 1);
    this.clump = look === FIRST_LOOK ? 1 : clumpOf(signal.counts, usable, (bin) => this.expected[bin]);
  }

  departures(): Suspect[] {
    const { look } = this;
    const bins = this.expected.length;
    const windows: { from: number; to: number; strength: number }[] = [];
    const suspects = this.suspectStarts();
    if (suspects.every(({ starts }) => starts.length === 0)) return [];
    let noise = NO_NOISE;
    for (const { width, starts } of suspects) {
      // Clumps show in single bins, and the widest windows inherit the noise of the last that were many.
      const isNeeded = starts.length > 0 || width === 1 || bins / width < 4 * FEWEST_WINDOWS;
      if (isNeeded) noise = this.noiseAt(width, look, noise.clump) ?? noise;
      for (const from of starts) {
        const strength = this.strength(from, from + width, noise);
        if (strength >= look.least) windows.push({ from, to: from + width, strength });
      }
    }
    const found: Suspect[] = [];
    for (const window of windows.sort((a, b) => b.strength - a.strength)) {
      const isApart = ({ from, to }: typeof window): boolean =>
        found.every((other) => to <= other.from || from >= other.to);
      if (found.length === MOST_DEPARTURES || !isApart(window)) continue;
      const { from, to } = this.fit(this.fit(this.fit(window)));
      const [count, expected] = [this.countIn(from, to), this.expectedIn(from, to)];
      if (this.matters(count, expected)) found.push({ from, to, count, expected, strength: window.strength });
    }
    return found;
  }

  /** Whether much the same happens at this time in most hours, days or weeks. */
  recurs({ from, to, count, expected }: Departure, step: number): boolean {
    const halfway = Math.sqrt(Math.max(count / expected, 0.05));
    return [HOUR, DAY, 7 * DAY].some((period) => {
      if ((to - from) * step > period / 2) return false;
      let [seen, alike] = [0, 0];
      for (let turn = -7; turn <= 7; turn++) {
        const shift = Math.round((turn * period) / step);
        const [start, end] = [from + shift, to + shift];
        if (turn === 0 || start < 0 || end > this.expected.length) continue;
        const [then, usual] = [this.countIn(start, end), this.expectedIn(start, end)];
        if (usual === 0) continue;
        const isAsLarge = this.sign * (then - usual) >= Math.min(Math.abs(count - expected) / 4, usual * 4);
        const isAlike =
          isAsLarge && this.sign * (then - usual * halfway) > 0 && Math.abs(surprise(then, usual)) > 2;
        // Where the baseline itself was far off, as in lasting trouble, a rhythm may not have shown.
        if (isAlike || (usual > expected / 3 && usual < expected * 3)) seen++;
        if (isAlike) alike++;
      }
      return seen >= (period === HOUR ? 2 : 1) && alike * 2 > seen;
    });
  }

  /** For each width, the windows that would stand out in a log without noise. Most logs have none. */
  private suspectStarts(): { width: number; starts: number[] }[] {
    const bins = this.expected.length;
    const suspects = [];
    for (let width = 1; width <= bins / 3; width *= 2) {
      const starts = [];
      for (let from = 0; from + width <= bins; from += Math.ceil(width / 4))
        if (this.strength(from, from + width, NO_NOISE) >= SECOND_LOOK.least) starts.push(from);
      suspects.push({ width, starts });
    }
    return suspects;
  }

  private matters(count: number, expected: number): boolean {
    const { ratio, least } = this.signal;
    return (
      this.sign * (count - expected) >= least * Math.min(this.clump, 2) &&
      this.sign * (count - expected * ratio) >= 0
    );
  }

  private strength(from: number, to: number, { clump, spread, scale }: Noise): number {
    const count = this.countIn(from, to);
    const expected = this.expectedIn(from, to);
    if (!this.matters(count, expected)) return 0;
    return Math.min(
      Math.abs(surprise(count / clump, expected / clump, spread)),
      (1.4 * Math.abs(surprise(count, expected))) / scale,
    );
  }

  /** Null where too few windows are left to tell. */
  private noiseAt(width: number, { quantiles }: Look, knownClump: number): Noise | null {
    const bins = this.expected.length;
    const pairs: [count: number, expected: number][] = [];
    const stride = Math.ceil(Math.max(width / 2, bins / MOST_WINDOWS));
    for (let from = 0, to = width; to <= bins; from += stride, to += stride) {
      if (this.usableIn(from, to) === width && this.expectedIn(from, to) > 0)
        pairs.push([this.countIn(from, to), this.expectedIn(from, to)]);
    }
    if (pairs.length < FEWEST_WINDOWS) return null;
    const scaleWith = (clump: number, spread: number): number => {
      const sorted = ascending(
        pairs.map(([count, expected]) => this.sign * surprise(count / clump, expected / clump, spread)),
      );
      const scales = quantiles.map(([share, normal]) => quantile(sorted, share) / normal);
      // An estimate from few windows may be well short of the truth.
      return Math.max(...scales) * (1 + 3 / pairs.length);
    };
    const scale = Math.max(1, scaleWith(1, 0));
    const clump = width === 1 ? Math.max(this.clump, scale ** 1.7) : knownClump;
    // Among windows that are expected to hold next to nothing, a wandering rate cannot be measured.
    if (scale ** 2 <= clump || quantile(ascending(pairs.map(([, expected]) => expected)), 0.5) < 2)
      return { clump: Math.max(clump, scale ** 2), spread: 0, scale };
    let [low, high] = [-12, 4];
    while (high - low > 0.3) {
      const middle = (low + high) / 2;
      if (scaleWith(clump, Math.exp(middle)) > 1) low = middle;
      else high = middle;
    }
    return { clump, spread: Math.exp(high), scale };
  }

  /** Moves both ends to where the window's own rate stops being likelier than the baseline. */
  private fit(window: Bins): Bins {
    const { counts } = this.signal;
    const { expected } = this;
    const ratio = Math.max(
      0.02,
      this.countIn(window.from, window.to) / this.expectedIn(window.from, window.to),
    );
    const gain = (bin: number): number =>
      expected[bin] > 0 ? counts[bin] * Math.log(ratio) - (ratio - 1) * expected[bin] : 0;
    let peak = window.from;
    for (let bin = window.from; bin < window.to; bin++) if (gain(bin) > gain(peak)) peak = bin;
    const reach = (direction: number): number => {
      const sums = [0];
      const patience = Math.max(10, window.to - window.from);
      let best = 0;
      for (
        let bin = peak + direction;
        bin >= 0 && bin < counts.length && sums.length - best <= patience;
        bin += direction
      ) {
        sums.push(sums[sums.length - 1] + gain(bin));
        if (sums[sums.length - 1] > sums[best]) best = sums.length - 1;
      }
      // Among few entries the likeliest end is at one of them, and the true end lies beyond. The median allows for that.
      const odds = sums.map((sum, at) =>
        expected[peak + at * direction] > 0 ? Math.exp(sum - sums[best]) : 0,
      );
      let left = total(odds) / 2;
      return peak + direction * odds.findIndex((odd) => (left -= odd) <= 0);
    };
    return { from: reach(-1), to: reach(1) + 1 };
  }
}

/**
 * A first look finds what stands out. The log's rhythms and its few strongest departures are then left out,
 * and the rest is its ordinary noise, tail included: what happens all the time is no incident.
 */
export function departuresOf(signal: Signal, { covered, step }: Series): Departure[] {
  const first = new Scan(signal, covered, FIRST_LOOK);
  const suspects = first.departures();
  if (suspects.length === 0) return [];
  const days = (total(covered) * step) / DAY;
  const usable = covered.slice();
  const excessOf = ({ count, expected }: Departure): number => Math.abs(count - expected);
  const oneOffs: number[] = [];
  for (const suspect of suspects) {
    const { from, to, strength } = suspect;
    const rank = first.recurs(suspect, step) ? 0 : oneOffs.push(excessOf(suspect));
    // A bad day has several grave incidents, and they must not pass for one another's noise.
    const isObvious = !signal.isMild && strength >= OBVIOUS_SCORE && (to - from) * step > 2 * MINUTE;
    if (rank <= (isObvious ? 12 : 2) + Math.min(20, days)) usable.fill(0, Math.max(0, from - 1), to + 1);
  }
  // Visits have so long a tail that the largest always looks odd. It must dwarf the runners-up.
  const runnerUp = ascending(oneOffs).at(-4 - Math.floor(days / 7)) ?? 0;
  const second = new Scan(signal, total(usable) * 2 >= total(covered) ? usable : covered, SECOND_LOOK);
  return second
    .departures()
    .filter((found) => !second.recurs(found, step) && (!signal.isMild || excessOf(found) >= 3 * runnerUp));
}
