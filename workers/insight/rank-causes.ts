import { declaredField } from '../../core/fields/fields';
import { EVERY_ROW } from './peers';
import type { Peers } from './peers';
import { byText, contrast } from './statistics';
import { isException, roleOf, specificityRank } from './trait-roles';
import type { Role } from './trait-roles';
import type { SampledRow, Trait } from './traits';

export interface Samples {
  inside: SampledRow[];
  outside: SampledRow[];
  /** For a span of time: the other entries in and around it. A cause must stand out from these too. */
  near: SampledRow[];
  /** Entries like those inside, from other times, and the share of those inside that would have come anyway. */
  usual: SampledRow[];
  usualShare: number;
  peersOf(trait: Trait): Peers;
}

export interface Ranked {
  trait: Trait;
  role: Role;
  /** The rows among which it is compared. */
  peers: Peers;
  /** How many of the rows inside have it, and how many could. */
  count: number;
  of: number;
  score: number;
  /** Its share of what is new inside. */
  covers: number;
}

const FEWEST_ROWS = 5;
const LEAST_CONTRAST = 4.5;
const LEAST_NEWS = 0.08;
const MOST_CANDIDATES = 60;
const MOST_CAUSES = 8;

function tally(rows: SampledRow[]): Map<Trait, number> {
  const counts = new Map<Trait, number>();
  for (const { traits } of rows) for (const trait of traits) counts.set(trait, (counts.get(trait) ?? 0) + 1);
  return counts;
}

/** The information, in nats, that a share of `p` carries where `q` was expected. */
const divergence = (p: number, q: number): number =>
  p * Math.log(p / q) + (p < 1 ? (1 - p) * Math.log((1 - p) / (1 - q)) : 0);

function candidatesOf(samples: Samples, allowed: (trait: Trait) => boolean, leastShare: number): Ranked[] {
  const { inside, outside, near, usual, usualShare } = samples;
  const groups = [inside, outside, near, usual];
  const tallies = groups.map(tally);
  const sizes = new Map<Peers, number[]>();
  const sizesOf = (peers: Peers): number[] => {
    if (!sizes.has(peers))
      sizes.set(peers, [
        ...groups.map((rows) => rows.filter(peers.has).length),
        inside.filter(peers.isAlike).length,
      ]);
    return sizes.get(peers) as number[];
  };
  const values = new Map<string, number>();
  for (const { field } of new Set([...tallies[0].keys(), ...tallies[1].keys()]))
    values.set(field, (values.get(field) ?? 0) + 1);

  return [...tallies[0]].flatMap(([trait, count]) => {
    if (count < FEWEST_ROWS || !allowed(trait)) return [];
    // A column with one value tells no more than that some message wrote it.
    const isConstant = values.get(trait.field) === 1 && !trait.within && !declaredField(trait.field);
    const role = isConstant ? 'code' : roleOf(trait);
    const own = samples.peersOf(trait);
    // Where a file holds nothing but these entries, what they say is still news.
    const peers = sizesOf(own)[1] < FEWEST_ROWS && role === 'outcome' ? EVERY_ROW : own;
    const [of, ofOutside, ofNear, ofUsual, alike] = sizesOf(peers);
    if (count < leastShare * alike || ofOutside < FEWEST_ROWS) return [];
    const [, inOutside, inNear, inUsual] = tallies.map((counts) => counts.get(trait) ?? 0);
    const share = count / of;
    const anyway = usualShare * (ofUsual > 0 ? inUsual / ofUsual : share);
    const covers = Math.min(1, (share - anyway) / (1 - usualShare));
    // Below one in 500 a sample cannot tell shares apart.
    const rival = Math.max(inOutside / ofOutside, inNear / Math.max(1, ofNear), 0.002);
    const standsOut =
      covers >= Math.max(leastShare, rival + LEAST_NEWS / 2, Math.min(1.5 * rival, (1 + rival) / 2)) &&
      contrast(count, of, inOutside, ofOutside) >= LEAST_CONTRAST;
    const score = covers * divergence(covers, rival) * Math.sqrt(of / inside.length);
    return standsOut ? [{ trait, role, peers, count, of, covers, score }] : [];
  });
}

/** Whether a trait still stands out among rows that agree in the causes already named (Mantel–Haenszel). */
function addsNews(
  { trait, peers, count, of }: Ranked,
  named: Trait[],
  { inside, outside }: Samples,
): boolean {
  const strata = new Map<number, number[]>();
  [inside, outside].forEach((rows, side) => {
    for (const row of rows) {
      if (!peers.has(row)) continue;
      const key = named.reduce((bits, cause) => bits * 2 + +row.traits.includes(cause), 0);
      const cells = strata.get(key) ?? [0, 0, 0, 0];
      strata.set(key, cells);
      cells[side * 2] += +row.traits.includes(trait);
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
  return excess > 3.5 * Math.sqrt(variance) && news >= Math.max((LEAST_NEWS / 2) * of, count / 4);
}

/** Of the candidates that are as good as the best and hold the same rows, the most specific. */
function mostSpecific(best: Ranked, candidates: Ranked[], inside: SampledRow[]): Ranked {
  const holdsSameRows = ({ trait }: Ranked): boolean =>
    inside.filter(({ traits }) => traits.includes(trait) !== traits.includes(best.trait)).length <=
    0.1 * best.count;
  return candidates
    .filter((other) => other.role === best.role && other.score >= 0.85 * best.score && holdsSameRows(other))
    .reduce(
      (chosen, other) => (specificityRank(other.trait) < specificityRank(chosen.trait) ? other : chosen),
      best,
    );
}

/** An origin that accounts for most entries says more than how they ended, and that more than which code wrote them. */
function nextBest(candidates: Ranked[], isFirst: boolean, rows: number): Ranked {
  const [best] = candidates;
  if (best.role === 'origin') return best;
  const origin = candidates.find(
    ({ role, covers, of }) => role === 'origin' && covers >= 0.7 && of >= rows / 5,
  );
  const isMostOfIt = ({ count }: Ranked): boolean => count >= best.count / 2;
  const exception = candidates.find((other) => isException(other.trait) && isMostOfIt(other));
  const outcome = candidates.find((other) => other.trait.field === 'pattern' && isMostOfIt(other));
  return (isFirst ? origin : undefined) ?? exception ?? (best.role === 'code' ? outcome : undefined) ?? best;
}

export function rankCauses(
  samples: Samples,
  allowed: (trait: Trait) => boolean,
  leastShare: number,
): Ranked[] {
  const { inside, outside } = samples;
  if (inside.length === 0 || outside.length < FEWEST_ROWS) return [];
  let candidates = candidatesOf(samples, allowed, leastShare)
    .sort((a, b) => b.score - a.score || byText(JSON.stringify(a.trait), JSON.stringify(b.trait)))
    .slice(0, MOST_CANDIDATES);
  const chosen: Ranked[] = [];
  while (candidates.length > 0 && chosen.length < MOST_CAUSES) {
    const best = nextBest(candidates, chosen.length === 0, inside.length);
    const pick = mostSpecific(best, candidates, inside);
    chosen.push(pick);
    const named = chosen.map(({ trait }) => trait);
    candidates = candidates.filter(
      (other) => other !== best && other !== pick && addsNews(other, named, samples),
    );
  }
  return chosen;
}
