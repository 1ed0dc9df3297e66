import { randomBytes } from 'node:crypto';
import type { Work } from '../../engine/tasks/growing-cache';
import type { Cell, Session } from '../client/session';

/** The user's SQL may not make or drop a view whose name begins so. */
export const RESERVED_PREFIX = 'sluice_';

/** A cluster has one cache for all its sessions, and drops a view's rows from it by the name alone. */
export const newViewName = (purpose: string): string =>
  `${RESERVED_PREFIX}${purpose}_${randomBytes(8).toString('hex')}`;

export interface CachedView {
  view: string;
  /** The rows of the query that filled the cache. */
  counts: Cell[][];
  drop(): void;
}

/** Caches a query's rows on the cluster. A failure or Cancel leaves nothing there. */
export async function cacheView(
  session: Session,
  query: string,
  work: Work,
  counting = (view: string): string => `SELECT count(*) FROM ${view}`,
): Promise<CachedView> {
  const view = newViewName('cache');
  const drop = (): void => void session.query(`DROP VIEW IF EXISTS ${view}`).catch(() => {});
  try {
    // With its name in it, the plan is like no other in the cache. It is not cancelled, or it might outlast `drop`.
    await session.query(`CACHE LAZY TABLE ${view} AS SELECT * FROM (${query}) WHERE '${view}' != ''`);
    return { view, counts: (await session.query(counting(view), work)).rows, drop };
  } catch (error) {
    drop();
    throw error;
  }
}
