import type { PatternQuery, Patterns } from '../../core/api/patterns';
import { PATTERN } from '../../core/fields/pattern';
import type { OpenLog } from '../open-log';
import type { Work } from '../tasks/growing-cache';

export async function patternsOf(log: OpenLog, query: PatternQuery, work: Work): Promise<Patterns> {
  const selection = await log.results.select(query.filter, work);
  const built = await log.results.columns.of([PATTERN], selection.shards, work);
  return log.pool.run('patterns', [selection, query, built], work);
}
