import { SluiceError } from '../core/api/errors';
import type { ExportForm } from '../core/api/queries';
import { UNABLE_ON_SPARK } from '../core/api/spark';
import type { SparkTarget } from '../core/api/spark';
import { parseAddress, TOKEN_VARIABLE, toTarget } from '../core/api/spark-address';
import { fieldBehind } from '../core/fields/names';
import type { CommonOptions } from './common-options';
import { exportForm } from './export-form';

/** The options of single commands that bear on where they can run. */
interface CommandOptions extends CommonOptions {
  as?: ExportForm;
  output?: string;
  of?: string;
  byDay?: boolean;
  context?: number;
  saveTable?: string;
}

export function sparkTarget({ spark }: CommonOptions): SparkTarget | undefined {
  if (spark === undefined) return undefined;
  // Takes the arguments out of the list of processes, which other users can read.
  if (parseAddress(spark).token) process.title = 'sluice';
  return toTarget(spark, process.env[TOKEN_VARIABLE]);
}

export const INSPECT_IS_LOCAL = 'Only a log on this machine can be inspected. Copy a file of it here.';

function usageErrorOf(command: string, paths: string[], options: CommandOptions): string | false | undefined {
  if (paths.some((path) => /^sc:\/\//i.test(path)))
    return 'A Spark address goes after --spark, and the path of the logs apart from it.';
  if (options.spark === undefined)
    return (
      options.saveTable !== undefined && '--save-table needs --spark: the table is saved on the cluster.'
    );
  if (command === 'incidents' || command === 'patterns') return UNABLE_ON_SPARK.insight;
  if (command === 'inspect') return INSPECT_IS_LOCAL;
  if (options.follow) return UNABLE_ON_SPARK.follow;
  if (exportForm(options) === 'parquet' || options.byDay) return UNABLE_ON_SPARK.parquet;
  if (options.as === 'log') return UNABLE_ON_SPARK.headers;
  if (options.context) return UNABLE_ON_SPARK.context;
  // A name that Sluice does not know may be the log's own for its duration.
  if ((fieldBehind(options.of ?? 'duration', {}) ?? 'duration') !== 'duration')
    return UNABLE_ON_SPARK.anyNumber;
  if (options.parser) return 'A parser module cannot run on Spark. Use --log-format or a format file.';
  if (paths.includes('-')) return 'Spark cannot read standard input. Name a path that the cluster can read.';
  return paths.length === 0 && '--spark needs a path or glob that the cluster can read.';
}

/** Before any work, since reading on a cluster can take long. */
export async function checkSparkOptions(
  command: string,
  paths: string[],
  options: CommandOptions,
): Promise<void> {
  const problem = usageErrorOf(command, paths, options);
  if (problem) throw new SluiceError('usage', problem);
  if (options.saveTable !== undefined)
    (await import('../spark/query/sql/save-table')).checkTableName(options.saveTable);
}
