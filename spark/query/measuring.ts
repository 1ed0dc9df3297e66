import { SluiceError } from '../../core/api/errors';
import type { Measuring } from '../../core/api/queries';
import { UNABLE_ON_SPARK } from '../../core/api/spark';
import { measuredField } from '../../engine/query/query-rules';
import type { ParsedTable } from '../parsed-table';

/** Refuses any field but `duration`, whose figures would otherwise be given in its name. */
export function checkMeasured(table: Pick<ParsedTable, 'fields' | 'aliases'>, query: Measuring): void {
  if (measuredField(table, query) !== undefined) throw new SluiceError('usage', UNABLE_ON_SPARK.anyNumber);
}
