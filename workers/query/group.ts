import { MEASURES } from '../../core/api/queries';
import type { Group, GroupQuery, Groups, Measure } from '../../core/api/queries';
import type { BuiltColumns } from '../columns/column';
import type { CodedColumn } from '../columns/column-kinds';
import { fieldNumbers } from '../columns/field-numbers';
import type { FieldNumbers } from '../columns/field-numbers';
import type { LogData } from '../log-data';
import { GroupDetails } from './group-details';
import { compareValues, groupKeys } from './group-keys';
import type { GroupKeys } from './group-keys';
import { GroupNumbers } from './group-numbers';
import type { GroupVisitor } from './group-numbers';
import { GroupTotals } from './group-totals';
import { visitEntries, visitRows } from './selection';
import type { Selection, Visitor } from './selection';
import { Tally } from './tally';
import { Workspace } from './workspace';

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
  /** Set where a field is measured in place of `duration`. */
  private numbers: GroupNumbers | null = null;

  constructor(
    private readonly workspace: Workspace,
    private readonly data: LogData,
    private readonly selection: Selection,
    private readonly query: GroupQuery,
    private readonly keys: GroupKeys,
    private readonly measured: FieldNumbers | null,
  ) {
    this.measures = query.measures ?? [...MEASURES];
    const asks = (...names: string[]): boolean =>
      [...this.measures, query.sort ?? 'count'].some((name) => names.includes(name));
    this.totals = new GroupTotals(workspace, {
      errors: asks('errors', 'errorRate'),
      bytes: asks('bytes'),
      durations: !measured && asks('avg', 'max', ...PERCENTILES),
    });
  }

  run(): Groups {
    const { totals, keys, query } = this;
    if (keys.column && totals.onlyCounts) totals.setCounts(this.countCodes(keys.column));
    else {
      this.pass((shard) => {
        totals.reserve(keys.size());
        totals.add(shard);
      });
    }
    if (this.measured) this.numbers = new GroupNumbers(this.measured, totals.size, (add) => this.pass(add));
    const all = this.groupsWithRows();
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
    this.visit((shard, rows) => {
      workspace.select(shard, rows);
      const groups = workspace.wordsAt(workspace.groups, rows.length);
      this.keys.assign(shard, rows, groups);
      add(shard, rows, groups);
    });
  }

  /** Facets need no more than this, and ask at every change of filter. */
  private countCodes(column: CodedColumn): Uint32Array {
    const { workspace } = this;
    const tally = new Tally(workspace, column.size);
    this.visit((shard, rows) => {
      workspace.select(shard, rows);
      tally.add(column.codes(shard));
    });
    const byCode = tally.counts();
    if (!column.merged) return byCode.slice();
    const counts = new Uint32Array(column.merged.values.length + column.size);
    for (let code = 0; code < byCode.length; code++)
      if (byCode[code] > 0) counts[column.merged.numberOf(code)] += byCode[code];
    return counts;
  }

  /** Unparsed lines are no entries, but whoever groups by `parse` wants them counted. */
  private visit(visitor: Visitor): void {
    (this.query.by.includes('parse') ? visitRows : visitEntries)(this.data, this.selection, visitor);
  }

  private groupsWithRows(): Uint32Array {
    const { totals } = this;
    const groups = new Uint32Array(totals.size);
    let count = 0;
    for (let group = 0; group < totals.size; group++) {
      if (totals.count(group) > 0 && !(this.query.skipMissing && this.keys.isMissing(group)))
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
    const percentiles = !this.numbers && PERCENTILES.some((name) => measures.includes(name));
    const details = new GroupDetails(this.workspace, groups, this.totals, {
      clientIds,
      percentiles,
      sparkline,
    });
    if (clientIds > 1 || percentiles || sparkline)
      this.pass(({ columns }, rows) => details.add(columns, rows));
    return details;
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

export async function groupRows(
  data: LogData,
  selection: Selection,
  query: GroupQuery,
  built: BuiltColumns,
): Promise<Groups> {
  const keys = await groupKeys(data, query.by, query.zone, built);
  const measured =
    query.of === undefined ? null : await fieldNumbers(data, query.of, built, selection.shards);
  return Workspace.use(data, (workspace) =>
    new Grouping(workspace, data, selection, query, keys, measured).run(),
  );
}
