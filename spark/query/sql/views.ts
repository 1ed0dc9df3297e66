import { SQL_TABLES } from '../../../core/api/sql';
import type { Filter } from '../../../core/filter/tree';
import { sqlTokens } from '../../../core/sql/sql-text';
import { HOUR, parseOffset, zoneNamed } from '../../../core/time/zone';
import type { Work } from '../../../engine/tasks/growing-cache';
import { StatementError } from '../../client/errors';
import { quoted } from '../../sql-text';
import type { CachedLog } from '../cached-log';
import { newViewName } from '../cached-view';
import { sparkZone } from '../group-keys';
import { FIXED_VIEWS } from '../tuning';
import { typedRows } from './log-tables';
import { mayReadDerived } from './statements';

/** What a statement sees. */
export interface Scope {
  filter?: Filter | null;
  zone: string;
  hasDerived: boolean;
}

/** The furthest from UTC that Java lets a zone be. */
const WIDEST_OFFSET = 18 * HOUR;

/**
 * The views of one log's SQL. `logs` and `all_logs` are made once, each over a view with a name of its own that is
 * replaced, since replacing a view uncaches what any session has made from one of that name.
 */
export class Views {
  /** The user's own, by name. */
  readonly own = new Map<string, { statement: string; columns: string[] }>();
  private readonly tables = SQL_TABLES.map((name) => ({
    name,
    inner: newViewName(name),
    query: '',
    isMade: false,
  }));
  private zone = '';

  constructor(private readonly log: CachedLog) {}

  get hasDerived(): boolean {
    return [...this.own.values()].some(({ statement }) => mayReadDerived(statement));
  }

  /** Gives a warning if the zone is one that Spark cannot follow. */
  async enter({ filter, zone, hasDerived }: Scope, work: Work): Promise<string | null> {
    const { session } = this.log;
    zoneNamed(zone);
    for (const table of this.tables) {
      const query = await typedRows(this.log, table.name === 'logs' ? filter : null, work, { hasDerived });
      if (query !== table.query)
        await session.query(`CREATE OR REPLACE TEMP VIEW ${table.inner} AS ${query}`);
      table.query = query;
      if (!table.isMade) await this.live(`CREATE TEMP VIEW ${table.name} AS SELECT * FROM ${table.inner}`);
      table.isMade = true;
    }
    const isKnown = Math.abs(parseOffset(zone) ?? 0) <= WIDEST_OFFSET;
    if (zone !== this.zone) await this.setZone(isKnown ? sparkZone(zone) : 'UTC');
    this.zone = zone;
    return isKnown ? null : `Spark has no zone ${zone}, so its days and hours are in UTC.`;
  }

  async create(view: string, statement: string): Promise<void> {
    await this.live(statement);
    const entry = { statement, columns: [] as string[] };
    this.own.set(view, entry);
    entry.columns = (await this.log.session.describe(`TABLE ${quoted(view)}`)).map(({ name }) => name);
  }

  async drop(view: string, statement: string): Promise<void> {
    await this.log.session.query(statement);
    this.own.delete(view);
  }

  /** A view keeps the zone that it was made in, so the user's are made again. One that is broken stays so. */
  private async setZone(name: string): Promise<void> {
    await this.log.session.configure({ 'spark.sql.session.timeZone': name });
    for (const { statement } of this.own.values()) {
      const temporary = sqlTokens(statement, 'spark').find(({ word }) => word?.startsWith('temp'));
      await this.live(`CREATE OR REPLACE ${statement.slice(temporary?.from)}`).catch((error) => {
        if (!(error instanceof StatementError)) throw error;
      });
    }
  }

  /** Makes a view that is read afresh at each use, and so follows the filter. It runs no job, and is not cancelled. */
  private async live(statement: string): Promise<void> {
    const { session } = this.log;
    await session.configure({ [FIXED_VIEWS]: 'false' });
    try {
      await session.query(statement);
    } finally {
      await session.configure({ [FIXED_VIEWS]: 'true' });
    }
  }
}
