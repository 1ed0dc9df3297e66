import { STANDARD_FIELDS } from '../../core/fields/fields';
import { byText, contrast } from './statistics';
import type { Trait } from './traits';

export interface Samples {
  inside: Trait[][];
  outside: Trait[][];
  /** For a span of time: the other entries in and around it. A cause must stand out from these too. */
  near: Trait[][];
  /** Entries like those inside, from other times, and the share of those inside that would have come anyway. */
  usual: Trait[][];
  usualShare: number;
}

export interface Ranked {
  trait: Trait;
  inside: number;
  outside: number;
  score: number;
  /** Its share of what is new inside. */
  covers: number;
}

const FEWEST_ROWS = 5;
const LEAST_CONTRAST = 4.5;
const LEAST_NEWS = 0.08;
const MOST_CANDIDATES = 60;
const MOST_CAUSES = 8;

/** From the most specific. A log's own fields stand at the gap. */
const SPECIFICITY = [
  'client',
  'path',
  'route',
  'user',
  'network',
  'host',
  '',
  'agent',
  'referrer',
  'query',
  'file',
];

function specificityRank({ field, value, within }: Trait): number {
  if (within) return SPECIFICITY.indexOf('network') + (String(value).endsWith('/24') ? 0 : 0.5);
  const at = SPECIFICITY.indexOf(STANDARD_FIELDS.has(field) ? field : '');
  return at < 0 ? SPECIFICITY.length : at;
}

/** Such fields tell how an entry ended, and not where it came from. */
const isOutcome = ({ field }: Trait): boolean =>
  /status|^level$|^pattern$|^err|exception|result/i.test(field);

function tally(rows: Trait[][]): (trait: Trait) => number {
  const counts = new Map<Trait, number>();
  for (const traits of rows) for (const trait of traits) counts.set(trait, (counts.get(trait) ?? 0) + 1);
  return (trait) => counts.get(trait) ?? 0;
}

/** The information, in nats, that a share of `p` carries where `q` was expected. */
const divergence = (p: number, q: number): number =>
  p * Math.log(p / q) + (p < 1 ? (1 - p) * Math.log((1 - p) / (1 - q)) : 0);

function candidatesOf(samples: Samples, allowed: (trait: Trait) => boolean, leastShare: number): Ranked[] {
  const { inside, outside, near, usual, usualShare } = samples;
  const [inInside, inOutside, inNear, inUsual] = [inside, outside, near, usual].map(tally);
  return [...new Set(inside.flat())].flatMap((trait) => {
    const count = inInside(trait);
    if (count < FEWEST_ROWS || count < leastShare * inside.length || !allowed(trait)) return [];
    const [share, other] = [count / inside.length, inOutside(trait) / outside.length];
    const anyway = usual.length > 0 ? (usualShare * inUsual(trait)) / usual.length : usualShare * share;
    const covers = Math.min(1, (share - anyway) / (1 - usualShare));
    // Below one in 500 a sample cannot tell shares apart.
    const rival = Math.max(other, inNear(trait) / Math.max(1, near.length), 0.002);
    const standsOut =
      covers >= Math.max(leastShare, rival + LEAST_NEWS / 2, Math.min(1.5 * rival, (1 + rival) / 2)) &&
      contrast(count, inside.length, inOutside(trait), outside.length) >= LEAST_CONTRAST;
    return standsOut
      ? [{ trait, inside: share, outside: other, covers, score: covers * divergence(covers, rival) }]
      : [];
  });
}

/** Whether a trait still stands out among rows that agree in the causes already named (Mantel–Haenszel). */
function addsNews(trait: Trait, named: Trait[], { inside, outside }: Samples): boolean {
  const strata = new Map<number, number[]>();
  [inside, outside].forEach((rows, side) => {
    for (const traits of rows) {
      const key = named.reduce((bits, cause) => bits * 2 + +traits.includes(cause), 0);
      const cells = strata.get(key) ?? [0, 0, 0, 0];
      strata.set(key, cells);
      cells[side * 2] += +traits.includes(trait);
      cells[side * 2 + 1]++;
    }
  });
  let [excess, variance, news] = [0, 0, 0];
  for (const [a, ofA, b, ofB] of strata.values()) {
    if (ofA === 0 || ofB < FEWEST_ROWS) continue;
    const all = ofA + ofB;
    excess += a - (ofA * (a + b)) / all;
    variance += (ofA * ofB * (a + b) * (all - a - b)) / (all * all * (all - 1));
    news += a - (ofA * b) / ofB;
  }
  const count = inside.filter((traits) => traits.includes(trait)).length;
  return excess > 3.5 * Math.sqrt(variance) && news >= Math.max((LEAST_NEWS / 2) * inside.length, count / 4);
}

/** Of the candidates that are as good as the best and hold the same rows, the most specific. */
function mostSpecific(best: Ranked, candidates: Ranked[], inside: Trait[][]): Ranked {
  const holdsSameRows = ({ trait }: Ranked): boolean =>
    inside.filter((traits) => traits.includes(trait) !== traits.includes(best.trait)).length <=
    0.1 * best.inside * inside.length;
  return candidates
    .filter((other) => other.score >= 0.85 * best.score && holdsSameRows(other))
    .reduce(
      (chosen, other) => (specificityRank(other.trait) < specificityRank(chosen.trait) ? other : chosen),
      best,
    );
}

export function rankCauses(
  samples: Samples,
  allowed: (trait: Trait) => boolean,
  leastShare: number,
): Ranked[] {
  if (samples.inside.length === 0 || samples.outside.length < FEWEST_ROWS) return [];
  let candidates = candidatesOf(samples, allowed, leastShare)
    .sort((a, b) => b.score - a.score || byText(JSON.stringify(a.trait), JSON.stringify(b.trait)))
    .slice(0, MOST_CANDIDATES);
  // A source that accounts for most of the entries says more than the way in which they ended.
  const source = candidates.find(({ trait, covers }) => !isOutcome(trait) && covers >= 0.7);
  if (source && isOutcome(candidates[0].trait))
    candidates = [source, ...candidates.filter((other) => other !== source)];

  const chosen: Ranked[] = [];
  while (candidates.length > 0 && chosen.length < MOST_CAUSES) {
    const [best] = candidates;
    const peers = candidates.filter(({ trait }) => isOutcome(trait) === isOutcome(best.trait));
    chosen.push(mostSpecific(best, peers, samples.inside));
    const named = chosen.map(({ trait }) => trait);
    candidates = candidates.filter((other) => other !== best && addsNews(other.trait, named, samples));
  }
  return chosen;
}
