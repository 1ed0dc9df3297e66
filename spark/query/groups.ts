import { SluiceError } from '../../core/api/errors';
import { MEASURES } from '../../core/api/queries';
import type { Group, GroupQuery, Groups, Measure } from '../../core/api/queries';
import { isTimeUnit } from '../../core/time/zone';
import { groupingFields } from '../../engine/query/query-rules';
import type { Work } from '../../engine/tasks/growing-cache';
import type { Cell } from '../client/session';
import { rowsIn } from './cached-log';
import type { CachedLog } from './cached-log';
import { sortKeysOf } from './columns';
import { percentilesIn, percentileValue } from './durations';
import { numeral, reversed } from './expressions';
import type { OrderTerm } from './expressions';
import { groupKey } from './group-keys';
import type { GroupKey } from './group-keys';
import { inPieces, Listing } from './listing';
import { checkMeasured } from './measuring';
import { together } from './shared-work';
import { BYTES, ERRORS, totalsQuery } from './totals';
import type { TotalsQuery } from './totals';

type Rank = NonNullable<GroupQuery['sort']>;

/** Up to so many groups, a second pass over their rows alone costs less than all measures for every group. */
const MOST_PICKED = 1000;

const isPercentile = (name: Rank): boolean => /^p\d\d$/.test(name);
const isCostly = (name: Rank): boolean => name === 'clients' || isPercentile(name);

function rankSql(sort: Exclude<Rank, 'key'>): string {
  if (sort === 'errorRate') return 'errors / count';
  if (!MEASURES.includes(sort)) throw new SluiceError('usage', `Groups cannot be sorted by "${sort}".`);
  if (sort === 'bytes') return 'coalesce(bytes, 0)';
  return isPercentile(sort) ? percentileValue(Number(sort.slice(1))) : sort;
}

/** One grouping of some rows. */
class Grouping {
  readonly measures: Measure[];
  private readonly sort: Rank;

  private constructor(
    private readonly log: CachedLog,
    private readonly query: GroupQuery,
    private readonly keys: GroupKey[],
    private readonly rows: string,
  ) {
    this.measures = query.measures ?? [...MEASURES];
    this.sort = query.sort ?? 'count';
  }

  static async of(log: CachedLog, query: GroupQuery, work: Work): Promise<Grouping> {
    checkMeasured(log.table, query);
    const by = groupingFields(log.table, query);
    const keys = by.map((field) => groupKey(log.table, field, query.zone));
    const source = await log.selected(
      query.filter,
      by.filter((field) => !isTimeUnit(field)),
      work,
    );
    const rows = rowsIn(
      source,
      // Unparsed lines are no entries, but whoever groups by `parse` wants them counted.
      ...(by.includes('parse') || log.table.unparsed === 0 ? [] : ["parse != 'unparsed'"]),
      ...(query.skipMissing ? keys.map(({ sql }) => `${sql} IS NOT NULL`) : []),
    );
    return new Grouping(log, query, keys, rows);
  }

  /** Every group in order, with all that was asked for, or only with what the order needs. */
  listing(isFull: boolean): { listing: Listing; totals: TotalsQuery } {
    const wanted = [...(isFull ? this.measures : []), this.sort];
    const totals = this.totals(this.rows, wanted, isFull);
    const count = async (work: Work): Promise<number> => {
      const keys = this.keys.map(({ sql }, at) => `${sql} AS key${at}`).join(', ');
      return Number(
        (await this.log.ask(`SELECT count(*) FROM (SELECT DISTINCT ${keys} ${this.rows})`, work))[0][0],
      );
    };
    const hashed = `SELECT *, hash(${this.keys.map((_, at) => `key${at}`).join(', ')}) FROM (${totals.sql})`;
    return { listing: new Listing(this.log, hashed, this.order(), count), totals };
  }

  /** Gives some rows of the bare listing the rest of their measures. Their keys are named by hash, being of any length. */
  async completed(rows: Cell[][], work: Work): Promise<Group[]> {
    if (rows.length === 0) return [];
    const hashes = rows.map((row) => Number(row.at(-1))).join(', ');
    const picked = `${this.rows} AND hash(${this.keys.map(({ sql }) => sql).join(', ')}) IN (${hashes})`;
    const totals = this.totals(picked, this.measures, true);
    const nameOf = (row: Cell[]): string => JSON.stringify(this.keyOf(row));
    const found = new Map((await this.log.ask(totals.sql, work)).map((row) => [nameOf(row), row]));
    return rows.map((row) => this.describe(totals, found.get(nameOf(row)) as Cell[]));
  }

  describe({ read }: TotalsQuery, row: Cell[]): Group {
    const { totals, slots } = read(row);
    const values: Record<string, number | null> = {
      ...totals,
      bytes: totals.bytes ?? 0,
      ...percentilesIn(totals),
    };
    const group: Group = { key: this.keyOf(row), count: totals.count as number };
    for (const name of this.measures) if (name !== 'count') group[name] = values[name] ?? null;
    if (!this.query.sparkline) return group;
    group.sparkline = new Array(this.query.sparkline.buckets).fill(0);
    for (const { slot, size } of slots) group.sparkline[slot] = size;
    return group;
  }

  private keyOf(row: Cell[]): Group['key'] {
    return this.keys.map(({ value }, at) => value(row[at]));
  }

  private totals(rows: string, wanted: Rank[], hasSparkline: boolean): TotalsQuery {
    const has = (...names: Rank[]): boolean => names.some((name) => wanted.includes(name));
    const { sparkline } = this.query;
    const slotSql = ({ from, to, buckets }: NonNullable<typeof sparkline>): string =>
      `IF(time >= ${numeral(from)} AND time < ${numeral(to)}, int(double(time - ${numeral(from)}) * ${numeral(buckets)} / ${numeral(to - from)}), NULL)`;
    return totalsQuery(rows, {
      keys: this.keys.map(({ sql }) => sql),
      sums: { ...(has('errors', 'errorRate') && { errors: ERRORS }), ...(has('bytes') && { bytes: BYTES }) },
      durations: has('avg', 'max'),
      percentiles: wanted.some(isPercentile),
      clients: has('clients'),
      slot: hasSparkline && sparkline ? slotSql(sparkline) : undefined,
    });
  }

  private order(): OrderTerm[] {
    const { sort, query } = this;
    const byKey = this.keys.flatMap(({ kind }, at) =>
      sortKeysOf({ sql: `key${at}`, kind }).map((sql) => ({ sql })),
    );
    if (sort === 'key') return query.reverse ? reversed(byKey) : byKey;
    return [{ sql: rankSql(sort), descending: !query.reverse }, ...byKey];
  }
}

function boundsOf({ offset = 0, limit }: GroupQuery): [from: number, to: number] {
  const from = Math.max(0, Math.floor(offset));
  return [from, limit ? from + Math.floor(limit) : Infinity];
}

export async function groupsOf(log: CachedLog, query: GroupQuery, work: Work): Promise<Groups> {
  const grouping = await Grouping.of(log, query, work);
  const [from, to] = boundsOf(query);
  const isPicked =
    !log.isSmall && to - from <= MOST_PICKED && (query.sparkline || grouping.measures.some(isCostly));
  const { listing, totals } = grouping.listing(!isPicked);
  const page = async (step: Work): Promise<Group[]> => {
    const rows = await listing.slice(from, to, step);
    return isPicked ? grouping.completed(rows, step) : rows.map((row) => grouping.describe(totals, row));
  };
  const [total, groups] = await together(work, (step) => listing.total(step), page);
  return { total, groups };
}

/** The same groups a piece at a time, however many they are. */
export async function* groupsInPieces(
  log: CachedLog,
  query: GroupQuery,
  work: Work,
): AsyncGenerator<Group[]> {
  if (query.limit || query.offset) return yield (await groupsOf(log, query, work)).groups;
  const grouping = await Grouping.of(log, query, work);
  const { listing, totals } = grouping.listing(true);
  const head = await listing.head(work);
  for await (const rows of head.isAll
    ? [head.rows]
    : inPieces(log.session, listing.sorted, log.limits.pieceRows, work))
    yield rows.map((row) => grouping.describe(totals, row));
}
