import { ERRORS_FILTER, listsErrors } from '../../core/api/patterns';
import type { PatternQuery, Patterns } from '../../core/api/patterns';
import { PATTERN } from '../../core/fields/pattern';
import type { OpenLog } from '../open-log';
import type { Work } from '../tasks/growing-cache';

export async function patternsOf(log: OpenLog, query: PatternQuery, work: Work): Promise<Patterns> {
  const { results, pool, store } = log;
  const selection = await results.select(query.filter, work);
  // Errors are folded, and judged to be new, among all that the log has.
  const errors = listsErrors(query.filter) ? await results.select(ERRORS_FILTER, work) : null;
  const fields = errors && store.fields.includes('path') ? [PATTERN, 'route'] : [PATTERN];
  const built = await results.columns.of(fields, Math.max(selection.shards, errors?.shards ?? 0), work);
  return pool.run('patterns', [selection, errors, query, built], work);
}
