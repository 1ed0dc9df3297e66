import { SluiceError } from '../../core/api/errors';
import { distinctNames, quotedName, quotedText } from '../../core/api/sql';
import { PATTERN } from '../../core/fields/pattern';
import { parseOffset } from '../../core/time/zone';
import type { SqlType } from '../../store/sql-types';
import type { TableColumn } from './log-columns';
import { duckErrorOf } from './mistakes';
import type { Scope } from './protocol';
import type { Runner } from './runner';

export interface ParquetPlan {
  /** A file, or with `byDay` a folder, that is not there yet. */
  path: string;
  fields: string[];
  headings: string[];
  byDay: boolean;
}

export interface WrittenParquet {
  rows: number;
  /** Without `day`, which is in the names of the folders. */
  columns: { name: string; type: SqlType }[];
}

/** Rows without a time go to the folder that Hive keeps for missing values. */
function dayIn(zone: string): string {
  const offset = parseOffset(zone);
  const wall = offset === null ? 'time' : `epoch_ms(epoch_ms(time) + ${offset})`;
  return `coalesce(${wall}::DATE::VARCHAR, '__HIVE_DEFAULT_PARTITION__')`;
}

export async function writeParquet(runner: Runner, plan: ParquetPlan, scope: Scope): Promise<WrittenParquet> {
  const warning = await runner.enter(scope);
  if (warning && plan.byDay && parseOffset(scope.zone) === null) throw new SluiceError('usage', warning);
  runner.columns.hasPattern = plan.fields.includes(PATTERN);
  const columnOf = (field: string): TableColumn | undefined =>
    runner.columns.all.find((each) => each.field === field);
  const names = plan.byDay ? distinctNames(['day', ...plan.headings]).slice(1) : distinctNames(plan.headings);
  const selected = plan.fields
    .map(columnOf)
    .map(
      (column, at) =>
        `${column ? `logs.${quotedName(column.name)}` : 'NULL::VARCHAR'} AS ${quotedName(names[at])}`,
    );
  if (plan.byDay) selected.push(`${dayIn(scope.zone)} AS day`);
  // Snappy is the one compression that every reader has.
  const options = `FORMAT parquet, COMPRESSION snappy${plan.byDay ? ', PARTITION_BY (day)' : ''}`;
  const copy = `COPY (SELECT ${selected.join(', ')} FROM logs) TO ${quotedText(plan.path)} (${options})`;
  try {
    const rows = await runner.run(copy, true, async (result) => Number((await result.getRows())[0][0]));
    return {
      rows,
      columns: plan.fields.map((field, at) => ({
        name: names[at],
        type: columnOf(field)?.type ?? 'VARCHAR',
      })),
    };
  } catch (error) {
    if (error instanceof SluiceError) throw error;
    throw new SluiceError(
      'output',
      `Cannot write the Parquet export: ${duckErrorOf(error).exception_message}`,
    );
  }
}
