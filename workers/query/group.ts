import { MEASURES } from '../../core/api/queries';
import type { Group, GroupQuery, Groups, Measure } from '../../core/api/queries';
import type { Columns } from '../../store/shard';
import type { BuiltColumns } from '../columns/column';
import type { CodedColumn } from '../columns/column-kinds';
import type { LogData } from '../log-data';
import { GroupDetails } from './group-details';
import { compareValues, groupKeys } from './group-keys';
import type { GroupKeys } from './group-keys';
import { GroupTotals } from './group-totals';
import { visitEntries, visitRows } from './selection';
import type { Selection, Visitor } from './selection';
import { tally } from './tally';

const PERCENTILES = ['p50', 'p95', 'p99'] as const;
type Order = (a: number, b: number) => number;

/** The first `count` groups in an order. A group that cannot be among them costs one comparison. */
function firstOf(groups: Uint32Array, count: number, order: Order): number[] {
  let best: number[] = [];
  let last = -1;
  for (let i = 0; i < groups.length; i++) {
    if (last >= 0 && order(groups[i], last) > 0) continue;
    if (best.push(groups[i]) < count * 2 + 16) continue;
    best = best.sort(order).slice(0, count);
    last = best[count - 1];
  }
  return best.sort(order).slice(0, count);
}

/** The first pass totals every group. The second finds clients and percentiles for those that are shown. */
class Grouping {
  private readonly measures: Measure[];
  private readonly totals: GroupTotals;

  constructor(
    private readonly data: LogData,
    private readonly selection: Selection,
    private readonly query: GroupQuery,
    private readonly keys: GroupKeys,
  ) {
    this.measures = query.measures ?? [...MEASURES];
    const { sort = 'count' } = query;
    this.totals = new GroupTotals(
      new Set([...this.measures, sort === 'errorRate' ? 'errors' : sort === 'key' ? 'count' : sort]),
    );
  }

  run(): Groups {
    const { totals, keys, query } = this;
    if (keys.column && totals.onlyCounts) totals.counts = this.countCodes(keys.column);
    else this.pass((columns, rows, groups) => totals.add(columns, rows, groups, keys.size()));
    const all = this.groupsWithRows();
    const offset = query.offset ?? 0;
    const shown = firstOf(all, query.limit ? offset + query.limit : all.length, this.order(all)).slice(
      offset,
    );
    const details = this.details(Uint32Array.from(shown), this.measures, query.sparkline);
    return { total: all.length, groups: shown.map((group) => this.describe(group, details)) };
  }

  private pass(add: (columns: Columns, rows: Uint32Array, groups: Uint32Array) => void): void {
    let groups = new Uint32Array(0);
    this.visit((shard, rows) => {
      if (groups.length < rows.length) groups = new Uint32Array(rows.length * 2);
      this.keys.assign(shard, rows, groups);
      add(shard.columns, rows, groups);
    });
  }

  /** Facets need no more than this, and ask at every change of filter. */
  private countCodes(column: CodedColumn): Float64Array {
    const byCode = new Uint32Array(column.size);
    this.visit((shard, rows) => tally(byCode, column.codes(shard), rows));
    if (!column.merged) return new Float64Array(byCode);
    const counts = new Float64Array(column.merged.values.length + column.size);
    for (let code = 0; code < byCode.length; code++)
      if (byCode[code] > 0) counts[column.merged.numberOf(code)] += byCode[code];
    return counts;
  }

  /** Unparsed lines are no entries, but whoever groups by `parse` wants them counted. */
  private visit(visitor: Visitor): void {
    (this.query.by.includes('parse') ? visitRows : visitEntries)(this.data, this.selection, visitor);
  }

  private groupsWithRows(): Uint32Array {
    const { counts } = this.totals;
    const groups = new Uint32Array(counts.length);
    let count = 0;
    for (let group = 0; group < counts.length; group++) {
      if (counts[group] > 0 && !(this.query.skipMissing && this.keys.isMissing(group)))
        groups[count++] = group;
    }
    return groups.subarray(0, count);
  }

  private details(
    groups: Uint32Array,
    measures: Measure[],
    sparkline?: GroupQuery['sparkline'],
  ): GroupDetails {
    const clientIds = measures.includes('clients') ? this.data.dictionary('client').size : 0;
    const percentiles = PERCENTILES.some((name) => measures.includes(name));
    const details = new GroupDetails(groups, this.totals, { clientIds, percentiles, sparkline });
    if (clientIds || percentiles || sparkline) this.pass((...shard) => details.add(...shard));
    return details;
  }

  /** NaN where a group has no such measure. */
  private measure(name: Measure | 'errorRate', details: () => GroupDetails): (group: number) => number {
    const { counts, errors, bytes, durations } = this.totals;
    switch (name) {
      case 'count':
        return (group) => counts[group];
      case 'errors':
        return (group) => errors?.[group] ?? 0;
      case 'errorRate':
        return (group) => (errors?.[group] ?? 0) / counts[group];
      case 'bytes':
        return (group) => bytes?.[group] ?? 0;
      case 'avg':
        return (group) => durations?.average(group) ?? NaN;
      case 'max':
        return (group) => durations?.max(group) ?? NaN;
      case 'clients':
        return (group) => details().clients(group);
      default:
        return (group) => details().percentiles(group)?.[name] ?? NaN;
    }
  }

  private order(groups: Uint32Array): Order {
    const { sort = 'count', reverse, by } = this.query;
    const byKey: Order = (a, b) => {
      const [first, second] = [this.keys.key(a), this.keys.key(b)];
      return by.reduce((order, field, i) => order || compareValues(field, first[i], second[i]), 0);
    };
    if (sort === 'key') return reverse ? (a, b) => byKey(b, a) : byKey;
    let details: GroupDetails | undefined;
    const measure = this.measure(sort, () => (details ??= this.details(groups, [sort as Measure])));
    const ranks = new Float64Array(this.totals.counts.length);
    for (let i = 0; i < groups.length; i++) {
      const value = measure(groups[i]);
      ranks[groups[i]] = Number.isNaN(value) ? Number.MAX_VALUE : reverse ? value : -value;
    }
    return (a, b) => ranks[a] - ranks[b] || byKey(a, b);
  }

  private describe(group: number, details: GroupDetails): Group {
    const result: Group = { key: this.keys.key(group), count: this.totals.counts[group] };
    for (const name of this.measures) {
      const value = this.measure(name, () => details)(group);
      if (name !== 'count') result[name] = Number.isNaN(value) ? null : value;
    }
    if (this.query.sparkline) result.sparkline = details.sparkline(group);
    return result;
  }
}

export async function groupRows(
  data: LogData,
  selection: Selection,
  query: GroupQuery,
  built: BuiltColumns,
): Promise<Groups> {
  return new Grouping(data, selection, query, await groupKeys(data, query.by, query.zone, built)).run();
}
