import { MEASURES } from '../../core/api/queries';
import type { Group, GroupQuery, Groups, Measure } from '../../core/api/queries';
import { fieldNumbers } from '../columns/field-numbers';
import type { FieldNumbers } from '../columns/field-numbers';
import type { MergedValues } from '../columns/merged-values';
import type { ShardView } from '../log-data';
import { addCounts, packCounts } from './aggregate';
import type { Aggregate, Declaration, Part, Sign, Subject } from './aggregate';
import { sectionOf } from './digest';
import { GroupDetails } from './group-details';
import { compareValues, groupKeys } from './group-keys';
import type { GroupKeys } from './group-keys';
import { GroupNumbers } from './group-numbers';
import type { GroupVisitor } from './group-numbers';
import { GroupTotals } from './group-totals';
import { visitEntries, visitRows } from './selection';
import { Tally } from './tally';
import type { Workspace } from './workspace';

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

function countsOfValues(byCode: Uint32Array, merged: MergedValues | undefined): Uint32Array {
  if (!merged) return byCode.slice();
  const counts = new Uint32Array(merged.values.length + byCode.length);
  for (let code = 0; code < byCode.length; code++)
    if (byCode[code] > 0) counts[merged.numberOf(code)] += byCode[code];
  return counts.subarray(0, merged.values.length);
}

function withoutMissing(groups: Uint32Array, keys: GroupKeys): Uint32Array {
  let count = 0;
  for (let i = 0; i < groups.length; i++) if (!keys.isMissing(groups[i])) groups[count++] = groups[i];
  return groups.subarray(0, count);
}

/** The shared pass totals every group. A second one finds clients and percentiles for those that are shown. */
class Grouping implements Aggregate<Groups> {
  /** Unparsed lines are no entries, but whoever groups by `parse` wants them counted. */
  readonly takesUnparsed: boolean;
  private readonly measures: Measure[];
  private readonly totals: GroupTotals;
  /** Facets need no more than the count of each code, and ask at every change of filter. */
  private readonly byCode: Tally | null;
  /** Set where a field is measured in place of `duration`. */
  private numbers: GroupNumbers | null = null;

  constructor(
    private readonly workspace: Workspace,
    private readonly subject: Subject,
    private readonly query: GroupQuery,
    private readonly keys: GroupKeys,
    private readonly measured: FieldNumbers | null,
  ) {
    this.takesUnparsed = query.by.includes('parse');
    this.measures = query.measures ?? [...MEASURES];
    const asks = (...names: string[]): boolean =>
      [...this.measures, query.sort ?? 'count'].some((name) => names.includes(name));
    this.totals = new GroupTotals(workspace, {
      errors: asks('errors', 'errorRate'),
      bytes: asks('bytes'),
      durations: !measured && asks('avg', 'max', ...PERCENTILES),
    });
    this.byCode = keys.column && this.totals.onlyCounts ? new Tally(workspace, keys.column.size) : null;
  }

  add(shard: ShardView, rows: Uint32Array): void {
    const { workspace, keys, totals, byCode } = this;
    if (byCode && keys.column) return byCode.add(keys.column.codes(shard));
    keys.assign(shard, rows, workspace.wordsAt(workspace.groups, rows.length));
    totals.reserve(keys.size());
    totals.add(shard);
  }

  addWhole(shard: ShardView): boolean {
    const { byCode, keys } = this;
    if (!byCode || !keys.column) return false;
    if (keys.column.digested) addCounts(byCode.counts(), sectionOf(shard, keys.column.digested));
    else byCode.add(keys.column.codes(shard));
    return true;
  }

  part(): Part {
    if (this.byCode) return [packCounts(this.byCode.counts())];
    const used = this.totals.used();
    return [...this.keys.toShared(used), ...this.totals.part(used)];
  }

  merge([...lists]: Part, sign: Sign): void {
    if (this.byCode) return addCounts(this.byCode.counts(), lists[0], sign);
    const groups = this.keys.fromShared(lists);
    this.totals.reserve(this.keys.size());
    this.totals.merge(groups, lists, sign);
  }

  result(): Groups {
    const { totals, keys, query, byCode } = this;
    if (byCode) totals.setCounts(countsOfValues(byCode.counts(), keys.column?.merged));
    if (this.measured) this.numbers = new GroupNumbers(this.measured, totals.size, (add) => this.pass(add));
    const used = totals.used();
    const all = query.skipMissing ? withoutMissing(used, keys) : used;
    const offset = query.offset ?? 0;
    const shown = firstOf(all, query.limit ? offset + query.limit : all.length, this.order(all)).slice(
      offset,
    );
    const details = this.details(Uint32Array.from(shown), this.measures, query.sparkline);
    const groups = shown.map((group) => this.describe(group, details));
    return { total: all.length, groups, ...(this.numbers && { others: this.numbers.others }) };
  }

  /** Takes each shard's rows in hand, with their groups. */
  private pass(add: GroupVisitor): void {
    const { workspace } = this;
    (this.takesUnparsed ? visitRows : visitEntries)(
      this.subject.data,
      this.subject.selection,
      (shard, rows) => {
        workspace.select(shard, rows);
        const groups = workspace.wordsAt(workspace.groups, rows.length);
        this.keys.assign(shard, rows, groups);
        add(shard, rows, groups);
      },
    );
  }

  private details(
    groups: Uint32Array,
    measures: Measure[],
    sparkline?: GroupQuery['sparkline'],
  ): GroupDetails {
    const { data, room } = this.subject;
    const clientIds = measures.includes('clients') ? data.dictionary('client').size : 0;
    const percentiles = !this.numbers && PERCENTILES.some((name) => measures.includes(name));
    return new GroupDetails(
      this.workspace,
      groups,
      this.totals,
      { clientIds, percentiles, sparkline, room },
      (add) => this.pass(add),
    );
  }

  /** NaN where a group has no such measure. */
  private measure(name: Measure | 'errorRate', details: () => GroupDetails): (group: number) => number {
    const { totals, numbers } = this;
    switch (name) {
      case 'count':
        return (group) => totals.count(group);
      case 'errors':
        return (group) => totals.errors(group);
      case 'errorRate':
        return (group) => totals.errors(group) / totals.count(group);
      case 'bytes':
        return (group) => totals.bytes(group);
      case 'avg':
        return (group) => (numbers ?? totals).average(group);
      case 'max':
        return (group) => (numbers ?? totals).max(group);
      case 'clients':
        return (group) => details().clients(group);
      default:
        return (group) => (numbers ?? details()).percentiles(group)?.[name] ?? NaN;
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
    const ranks = new Float64Array(this.totals.size);
    for (let i = 0; i < groups.length; i++) {
      const value = measure(groups[i]);
      ranks[groups[i]] = Number.isNaN(value) ? Infinity : reverse ? value : -value;
    }
    return (a, b) => ranks[a] - ranks[b] || byKey(a, b);
  }

  private describe(group: number, details: GroupDetails): Group {
    const result: Group = { key: this.keys.key(group), count: this.totals.count(group) };
    for (const name of this.measures) {
      const value = this.measure(name, () => details)(group);
      if (name !== 'count') result[name] = Number.isNaN(value) ? null : value;
    }
    if (this.query.sparkline) result.sparkline = details.sparkline(group);
    return result;
  }
}

export const grouping: Declaration<GroupQuery, Groups> = async (subject, query) => {
  const { data, built, selection } = subject;
  const keys = await groupKeys(data, query.by, query.zone, built);
  const measured =
    query.of === undefined ? null : await fieldNumbers(data, query.of, built, selection.shards);
  return (workspace) => new Grouping(workspace, subject, query, keys, measured);
};
