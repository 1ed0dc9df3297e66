// Finds where a share rose and stayed. Such a stretch may fill most of the log, so no median can be its baseline:
// the log is fitted with two levels, and each must hold through its own side.
import { ascending, quantile, split, surprise } from '../statistics';
import { clumpOf, running, total } from './counts';
import type { Bins, Counts, Departure, Sum } from './counts';

export interface Share {
  counts: Counts;
  among: Counts;
  /** The least multiple of the lower level that matters, and the least number of entries too many. */
  ratio: number;
  least: number;
}

const BLOCKS = 100;
/** As shares of the log. What is shorter is a spike, which the scan finds. */
const SHORTEST = 0.15;
/** A log that begins in trouble needs more calm to show that the calm is what is usual. */
const LEAST_CALM = { before: 0.04, after: 0.2 };
const PARTS = 8;
const LEAST_STRENGTH = 5.3;
const MOST_STEPS = 3;

/** Cuts bins into stretches with about as many entries each. */
function evenParts({ from, to }: Bins, among: Sum, parts: number): Bins[] {
  const whole = among(from, to);
  const cut: Bins[] = [];
  for (let start = from, end = from + 1; end <= to; end++) {
    if (among(from, end) * parts < whole * (cut.length + 1) || among(start, end) === 0) continue;
    cut.push({ from: start, to: end });
    start = end;
  }
  return cut;
}

class Fit {
  private readonly count: Sum;
  private readonly among: Sum;
  private readonly bins: number;

  constructor(
    private readonly share: Share,
    private readonly usable: Uint8Array,
  ) {
    this.count = running(share.counts, usable);
    this.among = running(share.among, usable);
    this.bins = usable.length;
  }

  /** The run of blocks that differs most from the others. The highest blocks are capped, so that no spike wins. */
  roughly(): Bins | null {
    const blocks = evenParts({ from: 0, to: this.bins }, this.among, BLOCKS);
    const sizes = blocks.map(({ from, to }) => this.among(from, to));
    const shares = blocks.map(({ from, to }, at) => this.count(from, to) / sizes[at]);
    const cap = quantile(ascending(shares), 1 - SHORTEST / 2);
    const capped = shares.map((share, at) => Math.min(share, cap) * sizes[at]);
    const [countIn, sizeIn] = [running(capped, sizes), running(sizes, sizes)];
    const [count, size] = [total(capped), total(sizes)];
    let [best, bestScore]: [Bins | null, number] = [null, 0];
    for (let from = 0; from < blocks.length; from++) {
      for (let to = from + 1; to <= blocks.length; to++) {
        const [part, whole] = [countIn(from, to), sizeIn(from, to)];
        if (whole < SHORTEST * size || whole === size) continue;
        const score = split(part, whole, count, size);
        if (score > bestScore)
          [best, bestScore] = [{ from: blocks[from].from, to: blocks[to - 1].to }, score];
      }
    }
    return best;
  }

  /** The share inside some bins and outside them. The latter is never quite 0. */
  private levels({ from, to }: Bins): [high: number, low: number] {
    const [count, among] = [this.count(from, to), this.among(from, to)];
    return [count / among, (this.count(0, this.bins) - count + 0.5) / (this.among(0, this.bins) - among + 1)];
  }

  /** Moves each end to its likeliest bin, and to the log's own end unless the counts speak against that. */
  exactly(rough: Bins): Bins {
    const [high, low] = this.levels(rough);
    const gain = (from: number, to: number): number =>
      this.count(from, to) * Math.log(high / low) - this.among(from, to) * (high - low);
    let [from, to] = [rough.from, rough.to];
    for (let start = 0, end = 1; end <= this.bins; end++) {
      if (gain(start, end) <= 0) start = end;
      else if (gain(start, end) > gain(from, to)) [from, to] = [start, end];
    }
    const isEdge = (start: number, end: number): boolean =>
      gain(start, end) > -5 && this.usable.subarray(start, end).filter((is) => !is).length <= 2;
    return { from: isEdge(0, from) ? 0 : from, to: isEdge(to, this.bins) ? this.bins : to };
  }

  holds(step: Bins): boolean {
    const [high, low] = this.levels(step);
    const whole = this.among(0, this.bins);
    const [before, inside] = [this.among(0, step.from), this.among(step.from, step.to)];
    const after = whole - before - inside;
    if (high < this.share.ratio * low || (high - low) * inside < this.share.least) return false;
    if (inside < (SHORTEST / 2) * whole) return false;
    if (before < LEAST_CALM.before * whole && after < LEAST_CALM.after * whole) return false;

    const raised = evenParts(step, this.among, PARTS);
    const calm = [
      ...evenParts({ from: 0, to: step.from }, this.among, Math.ceil((PARTS * before) / (whole - inside))),
      ...evenParts(
        { from: step.to, to: this.bins },
        this.among,
        Math.ceil((PARTS * after) / (whole - inside)),
      ),
    ];
    const shareIn = ({ from, to }: Bins): number => this.count(from, to) / this.among(from, to);
    const median = (parts: Bins[]): number => quantile(ascending(parts.map(shareIn)), 0.5);
    const between = Math.max(Math.sqrt(median(raised) * low), median(raised) / 4);
    const strays = [
      raised.filter((part) => shareIn(part) <= between),
      calm.filter((part) => shareIn(part) > between),
    ];
    if (raised.length < PARTS / 2 || strays[0].length > 1 || strays[1].length > 2) return false;

    const strength = split(this.count(step.from, step.to), inside, this.count(0, this.bins), whole);
    const { counts, among } = this.share;
    const clump = clumpOf(counts, this.usable.slice().fill(0, step.from, step.to), (bin) => low * among[bin]);
    const scale = Math.max(Math.sqrt(clump), this.strayIn(raised, median(raised)), this.strayIn(calm, low));
    return strength >= LEAST_STRENGTH * scale;
  }

  /** How many times further than chance the parts lie from their level. */
  private strayIn(parts: Bins[], level: number): number {
    const scores = parts.map(({ from, to }) =>
      Math.abs(surprise(this.count(from, to), level * this.among(from, to))),
    );
    return quantile(ascending(scores), 0.5) / 0.674;
  }
}

/** Each is set against what lies outside them all, since trouble may grow in stages. */
export function stepsOf(share: Share, covered: Uint8Array): Departure[] {
  const calm = covered.slice();
  const steps: Bins[] = [];
  while (steps.length < MOST_STEPS) {
    const fit = new Fit(share, calm);
    const rough = fit.roughly();
    const step = rough && fit.exactly(fit.exactly(rough));
    if (!step || !fit.holds(step)) break;
    steps.push(step);
    calm.fill(0, step.from, step.to);
  }
  const usual = running(share.counts, calm)(0, calm.length) / running(share.among, calm)(0, calm.length);
  const joined: Bins[] = [];
  for (const step of steps.sort((a, b) => a.from - b.from)) {
    const last = joined.at(-1);
    if (last && step.from <= last.to + covered.length / BLOCKS) last.to = Math.max(last.to, step.to);
    else joined.push(step);
  }
  return joined.map(({ from, to }) => ({
    from,
    to,
    count: total(share.counts, from, to),
    expected: usual * total(share.among, from, to),
  }));
}
