import type { Cause, Explanation } from '../../core/api/insight';
import type { TimeRange } from '../../core/api/queries';
import { derivationOf, FIELDS, fieldsFrom } from '../../core/fields/fields';
import { RAW } from '../../core/filter/tree';
import type { Leaf } from '../../core/filter/tree';
import { MINUTE } from '../../core/time/zone';
import { rowsIn, shardIndexOf } from '../../store/shard';
import { columnOf } from '../columns/column';
import type { LogData } from '../log-data';
import { visitEntries } from '../query/selection';
import type { Selection } from '../query/selection';
import { valueTest } from '../query/value-tests';
import { peersAmong } from './peers';
import { rankCauses } from './rank-causes';
import { lotLimit, lotOf } from './statistics';
import { readTraits, termOf } from './traits';
import type { SampledRow, Trait } from './traits';

export interface ExplainRequest {
  /** All the entries that count. Those inside are the ones that are `alike` and lie in the range. */
  scope: Selection;
  alike: Selection;
  range: TimeRange | null;
  /** The tests that made the selection, whose fields are no news. */
  defining: Leaf[];
  /** A cause holds at least this share of the entries. */
  leastShare: number;
  /** Asks what the range lacks, as when traffic has dropped. */
  lacking?: boolean;
}

/** The groups that a row can be in, as bits, and the size of each one's sample. */
const [INSIDE, OUTSIDE, NEAR, USUAL, IN_RANGE] = [1, 2, 4, 8, 16];
const SAMPLES = [
  [INSIDE, 1500],
  [OUTSIDE, 2500],
  [NEAR, 600],
  [USUAL, 500],
];
const FEWEST_NEAR = 30;

type Shares = Pick<Cause, 'inside' | 'outside'>;

/** Fields that say much the same, so that one explains nothing about a filter on another. */
const RELATED = [
  ['client', 'network'],
  ['error', 'status', 'level'],
  ['message', 'pattern', 'exception'],
  ...fieldsFrom('log').map((from) => [
    from,
    ...FIELDS.flatMap(({ name }) => (derivationOf(name)?.from === from ? name : [])),
  ]),
];

function isDefinedBy(leaf: Leaf, { field, value }: Trait, logFields: string[]): boolean {
  if (leaf.kind === 'contains') return String(value).toLowerCase().includes(leaf.text.toLowerCase());
  if (leaf.field === RAW) return valueTest(RAW, leaf.tests)(value);
  // The pattern of a request is made of these.
  if (leaf.field === 'pattern' && !logFields.includes('message'))
    return ['method', 'path', 'route', 'status'].includes(field);
  return leaf.field === field || RELATED.some((group) => group.includes(leaf.field) && group.includes(field));
}

/** The groups of each row, and how many rows have each set of groups. */
function classify(data: LogData, { scope, alike, range }: ExplainRequest): [Uint8Array, Uint32Array] {
  const shards = Math.min(scope.shards, alike.shards);
  const groups = new Uint8Array(rowsIn(data.shards, shards));
  const counts = new Uint32Array(2 * IN_RANGE);
  const { from = 0, to = 0 } = range ?? {};
  const reach = Math.max(to - from, 10 * MINUTE);
  const { bits } = alike;
  visitEntries(data, { ...scope, shards }, ({ firstRow, columns: { time } }, rows) => {
    for (let i = 0; i < rows.length; i++) {
      const id = firstRow + rows[i];
      const at = time[rows[i]];
      const isAlike = bits === null || (bits[id >>> 5] & (1 << id)) !== 0;
      const inRange = range === null || (at >= from && at < to);
      let group = isAlike && inRange ? INSIDE : isAlike && bits !== null ? OUTSIDE | USUAL : OUTSIDE;
      if (group !== INSIDE && range !== null && at >= from - reach && at < to + reach) group |= NEAR;
      if (inRange) group |= IN_RANGE;
      groups[id] = group;
      counts[group]++;
    }
  });
  return [groups, counts];
}

function draw(groups: Uint8Array, sizeOf: (group: number) => number): number[][] {
  const limits = SAMPLES.map(([group, wanted]) => lotLimit(wanted, sizeOf(group)));
  const highest = Float64Array.from({ length: 2 * IN_RANGE }, (_, set) =>
    Math.max(0, ...limits.filter((_, at) => set & SAMPLES[at][0])),
  );
  const samples = SAMPLES.map((): number[] => []);
  for (let id = 0; id < groups.length; id++) {
    const lot = lotOf(id);
    if (lot >= highest[groups[id]]) continue;
    for (let at = 0; at < SAMPLES.length; at++)
      if (groups[id] & SAMPLES[at][0] && lot < limits[at]) samples[at].push(id);
  }
  return samples;
}

/** The shares, inside and outside, of the value that a row has in an indexed field; null for other fields. */
async function recount(data: LogData, groups: Uint8Array, field: string, id: number): Promise<Shares | null> {
  const column = await columnOf(data, field, new Map());
  if (!column || !('codes' in column) || column.size === 1) return null;
  const home = data.shards[shardIndexOf(data.shards, id)];
  const { merged } = column;
  const code = column.codes(home)[id - home.firstRow];
  const wanted = merged ? merged.numberOf(code) : code;
  const missing = column.value(0) === null ? 0 : -1;
  const [having, all] = [new Uint32Array(OUTSIDE + 1), new Uint32Array(OUTSIDE + 1)];
  for (const shard of data.shards.filter(({ firstRow }) => firstRow < groups.length)) {
    const codes = column.codes(shard);
    for (let row = 0; row < shard.rows; row++) {
      if (codes[row] === missing) continue;
      const side = groups[shard.firstRow + row] & (INSIDE | OUTSIDE);
      all[side]++;
      if ((merged ? merged.numberOf(codes[row]) : codes[row]) === wanted) having[side]++;
    }
  }
  return { inside: having[INSIDE] / (all[INSIDE] || 1), outside: having[OUTSIDE] / (all[OUTSIDE] || 1) };
}

/** Causes are chosen on samples, which are read from the text. The shares of indexed fields are then counted in full. */
export async function explain(data: LogData, request: ExplainRequest): Promise<Explanation> {
  const [groups, counts] = classify(data, request);
  const sizeOf = (group: number): number =>
    counts.reduce((sum, count, set) => sum + (set & group ? count : 0), 0);
  const sizes = { inside: sizeOf(INSIDE), outside: sizeOf(OUTSIDE) };
  if (sizes.inside === 0 || sizes.outside === 0) return { ...sizes, causes: [] };

  const ids = draw(groups, sizeOf);
  const read = await readTraits(data, ids);
  const [inside, outside, near, usual] = read;
  const rows = read.flat();
  const peersOf = peersAmong(data, rows);
  const elsewhere = sizes.inside + sizes.outside - sizeOf(IN_RANGE);
  const anyway = ((sizeOf(USUAL) / Math.max(1, elsewhere)) * sizeOf(IN_RANGE)) / sizes.inside;
  const ranked = rankCauses(
    request.lacking
      ? { inside: near, outside: inside, near: [], usual: [], usualShare: 0, peersOf }
      : {
          inside,
          outside,
          near: near.length < FEWEST_NEAR ? [] : near,
          usual,
          usualShare: anyway < 0.6 ? anyway : 0,
          peersOf,
        },
    (trait) => !request.defining.some((leaf) => isDefinedBy(leaf, trait, data.fields)),
    request.leastShare,
  );

  const causes: Cause[] = [];
  for (const { trait, peers } of ranked) {
    const hasIt = ({ traits }: SampledRow): boolean => traits.includes(trait);
    const shareOf = (some: SampledRow[]): number =>
      some.filter(hasIt).length / (some.filter(peers.has).length || 1);
    const isOfAll = [inside, outside].every((some) => some.filter(peers.has).length >= 0.98 * some.length);
    const exact = trait.within
      ? null
      : await recount(data, groups, trait.field, ids.flat()[rows.findIndex(hasIt)]);
    causes.push({
      field: trait.field,
      value: trait.value,
      ...(exact ?? { inside: shareOf(inside), outside: shareOf(outside) }),
      ...(isOfAll ? {} : { among: peers.phrase }),
      term: termOf(trait),
    });
  }
  return { ...sizes, causes };
}
