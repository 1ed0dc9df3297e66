import type { SqlDialect } from '../api/sql';

export type ChartShape = 'lines' | 'bars';

export interface ReadyQuery {
  title: string;
  /** The fields without which it says nothing. */
  needs: string[];
  text: string;
  /** Where Spark SQL needs other words. */
  spark?: string;
  chart?: ChartShape;
}

/** Their figures are those of `sluice report`: unparsed lines are not entries, and ties go by key. */
export const READY_QUERIES = {
  slowest: {
    title: 'The 25 slowest paths on average',
    needs: ['path', 'duration'],
    text: `SELECT path, avg(duration) AS avg, count(*) AS count
FROM logs WHERE path IS NOT NULL
GROUP BY path HAVING count(duration) > 0
ORDER BY avg DESC, path LIMIT 25`,
  },
  durationByMinute: {
    title: 'Average duration by minute',
    needs: ['time', 'duration'],
    chart: 'lines',
    text: `SELECT time_bucket(INTERVAL 1 minute, time) AS minute, avg(duration) AS avg
FROM logs WHERE time IS NOT NULL
GROUP BY ALL ORDER BY 1`,
    spark: `SELECT date_trunc('minute', time) AS minute, avg(duration) AS avg
FROM logs WHERE time IS NOT NULL
GROUP BY ALL ORDER BY 1`,
  },
  errors: {
    title: 'Errors out of all entries',
    needs: [],
    text: `SELECT count(*) FILTER (WHERE error) AS errors, count(*) AS entries,
  round(100 * avg(error::INTEGER), 2) AS percent
FROM logs WHERE parse <> 'unparsed'`,
  },
  dailyClients: {
    title: 'Distinct clients by day',
    needs: ['time', 'client'],
    text: `SELECT time::DATE AS day, count(*) AS entries, count(DISTINCT client) AS clients
FROM logs WHERE time IS NOT NULL
GROUP BY ALL ORDER BY 1`,
  },
  clients: {
    title: 'Requests by client',
    needs: ['client'],
    text: `SELECT client, count(*) AS count
FROM logs WHERE client IS NOT NULL
GROUP BY client ORDER BY count(*) DESC, client`,
  },
  statuses: {
    title: 'Count by status',
    needs: ['status'],
    text: `SELECT status, count(*) AS count
FROM logs WHERE status IS NOT NULL
GROUP BY status ORDER BY status`,
  },
  notFound: {
    title: 'Top 404s with their referrers',
    needs: ['status', 'path'],
    text: `SELECT path, referrer, count(*) AS count
FROM logs WHERE status = 404
GROUP BY path, referrer
ORDER BY count(*) DESC, path NULLS LAST, referrer NULLS LAST LIMIT 100`,
  },
  bytes: {
    title: 'Bytes by path',
    needs: ['path', 'bytes'],
    text: `SELECT path, coalesce(sum(bytes), 0) AS bytes, count(*) AS count
FROM logs WHERE parse <> 'unparsed'
GROUP BY path ORDER BY 2 DESC, path NULLS LAST`,
  },
} satisfies Record<string, ReadyQuery>;

/** The same queries, each with the text that a database takes. */
export const readyQueries = (dialect: SqlDialect): Record<string, ReadyQuery> =>
  Object.fromEntries(
    Object.entries<ReadyQuery>(READY_QUERIES).map(([name, query]) => [
      name,
      { ...query, text: (dialect === 'spark' && query.spark) || query.text },
    ]),
  );
