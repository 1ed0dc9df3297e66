// The session's settings while a log is parsed. Those for its queries then take their place.
import type { Work } from '../../engine/tasks/growing-cache';
import type { Session } from '../client/session';

const SPLIT_BYTES = 'spark.sql.files.maxPartitionBytes';
const SPLIT_COUNT = 'spark.sql.files.minPartitionNum';
const SHUFFLE_COUNT = 'spark.sql.shuffle.partitions';

const FOR_PARSING = {
  'spark.sql.files.ignoreCorruptFiles': 'false',
  'spark.sql.files.ignoreMissingFiles': 'false',
  // Otherwise each query analyses a view anew, and lists its files again.
  'spark.sql.legacy.storeAnalyzedPlanForView': 'true',
  // Half a surrogate pair in an escape must not fail the job.
  'spark.sql.legacy.codingErrorAction': 'true',
  // It would plan the parser anew at each stage, to merge partitions that are few already.
  'spark.sql.adaptive.enabled': 'false',
  // As one method, the parser would be too long for Java to compile to machine code.
  'spark.sql.codegen.wholeStage': 'false',
};

/** Each file is one task. Only then does a `LIMIT` give the first lines of a file, and read no others. */
export const WHOLE_FILES = { [SPLIT_BYTES]: '1p', [SPLIT_COUNT]: '1' };

/** Gives the settings that split files, and split them alike in each pass, even as executors come and go. */
export async function prepareSession(session: Session, work: Work): Promise<Record<string, string>> {
  await session.configure({ ...FOR_PARSING, [SHUFFLE_COUNT]: '1' });
  const [tasks, size] = await Promise.all([
    session.query('SELECT max(task) + 1 FROM (SELECT spark_partition_id() AS task FROM range(100000))', work),
    session.query(`SET ${SPLIT_BYTES}`, work),
  ]);
  const cores = String(Math.max(Number(tasks.rows[0][0]), 2));
  return { [SPLIT_BYTES]: String(size.rows[0][1]), [SPLIT_COUNT]: cores, [SHUFFLE_COUNT]: cores };
}
