import { leavesOf } from '../../core/filter/tree';
import type { Filter } from '../../core/filter/tree';
import type { Work } from '../../engine/tasks/growing-cache';
import type { Cell, Session } from '../client/session';
import type { ParsedTable } from '../parsed-table';
import { cacheView } from './cached-view';
import type { CachedView } from './cached-view';
import { joinedFrom } from './columns';
import { derivedJoin } from './derived-join';
import { filterSql, isCostly } from './filter-sql';
import { Numbering } from './numbering';
import { RecentViews } from './recent-views';
import { SharedWork } from './shared-work';
import type { Limits } from './tuning';

const MOST_ANSWERS = 64;
/** More ids than this would be too many to send to every executor. */
const MOST_SELECTED = 2_000_000;

/** Some rows of the log: `from` and `where` are the clauses, without their keywords. */
export interface Source {
  from: string;
  where: string;
}

export const rowsIn = ({ from, where }: Source, ...conditions: string[]): string =>
  `FROM ${from} WHERE ${[where, ...conditions].join(' AND ')}`;

/** A parsed log on the cluster, and what has been worked out from it. It never changes, so no answer goes stale. */
export class CachedLog {
  readonly numberings = new RecentViews((query, work) => Numbering.of(this.session, query, work));
  /** What is made once, and lasts as long as the log. */
  readonly once = new SharedWork();
  private readonly answers = new SharedWork(MOST_ANSWERS);
  private readonly selections = new RecentViews((query, work) => this.select(query, work));

  constructor(
    readonly session: Session,
    readonly table: ParsedTable,
    readonly limits: Limits,
    readonly warn: (warning: string) => void,
  ) {}

  get isSmall(): boolean {
    return this.table.rows <= this.limits.smallRows;
  }

  /** In one partition, a small log's aggregates need no shuffle, and so take one task. */
  get whole(): string {
    return this.isSmall ? `(SELECT /*+ COALESCE(1) */ * FROM ${this.table.view})` : this.table.view;
  }

  has(field: string): boolean {
    return this.table.fields.includes(field);
  }

  /** For a query with a short answer, which is kept, and must not be changed. */
  ask(sql: string, work: Work): Promise<Cell[][]> {
    return this.answers.get(sql, work, async (shared) => (await this.session.query(sql, shared)).rows);
  }

  /** The rows of a filter, with the columns that it and these other fields need. */
  async source(filter: Filter | null | undefined, fields: readonly string[], work: Work): Promise<Source> {
    const where = filterSql(this.table, filter);
    const tested = filter
      ? leavesOf(filter).flatMap((leaf) => (leaf.kind === 'field' ? leaf.field : []))
      : [];
    const sources = new Set([...tested, ...fields].flatMap((field) => joinedFrom(this.table, field) ?? []));
    let from = this.whole;
    for (const source of sources)
      from += ` ${await this.once.get(`derived ${source}`, work, (shared) => derivedJoin(this, source, shared))}`;
    return { from, where };
  }

  /**
   * The same rows, for a view of the window. A dozen of those ask at each change of filter, so a filter that is
   * costly to test is tested once, and they join the ids that it kept.
   */
  async selected(filter: Filter | null | undefined, fields: readonly string[], work: Work): Promise<Source> {
    if (!filter || this.isSmall || !isCostly(this.table, filter)) return this.source(filter, fields, work);
    const ids = `SELECT id AS sluice_kept ${rowsIn(await this.source(filter, [], work))}`;
    const view = await this.selections.use(ids, work, async (selection) => selection.view);
    if (view === null) return this.source(filter, fields, work);
    const { from, where } = await this.source(null, fields, work);
    return { from: `${from} SEMI JOIN (SELECT /*+ BROADCAST */ * FROM ${view}) ON id = sluice_kept`, where };
  }

  private async select(ids: string, work: Work): Promise<CachedView | { view: null; drop(): void }> {
    const selection = await cacheView(this.session, ids, work);
    if (Number(selection.counts[0][0]) <= MOST_SELECTED) return selection;
    selection.drop();
    return { view: null, drop() {} };
  }
}
