import { basename } from 'node:path';
import type { SqlType } from '../../store/sql-types';
import type { WrittenParquet } from '../../workers/sql/parquet';

/** By this an earlier export's statement is told from a file of the user's. */
export const STATEMENT_HEADING = '-- Written by Sluice, for Spark';

const HIVE_TYPES: Record<SqlType, string> = {
  TIMESTAMPTZ: 'TIMESTAMP',
  INTEGER: 'INT',
  BIGINT: 'BIGINT',
  DOUBLE: 'DOUBLE',
  BOOLEAN: 'BOOLEAN',
  VARCHAR: 'STRING',
};

const quoted = (name: string): string => `\`${name.replaceAll('`', '``')}\``;

/** The `CREATE EXTERNAL TABLE` statement for an export that lies at `location`. */
export function tableStatement({ columns }: WrittenParquet, location: string, byDay: boolean): string {
  const stem = basename(location).replace(/\.parquet$/i, '');
  const table = quoted(stem.replace(/\W+/g, '_').replace(/^_|_$/g, '').toLowerCase() || 'logs');
  // Hive's form of the statement takes only a folder as its location.
  const storage = byDay ? ['PARTITIONED BY (`day` DATE)', 'STORED AS PARQUET'] : ['USING PARQUET'];
  return [
    `${STATEMENT_HEADING}${byDay ? ' and Hive' : ''}. Change LOCATION if you move the data.`,
    ...(byDay ? ['-- In Spark 4 without a Hive catalog, leave out the line STORED AS PARQUET.'] : []),
    `CREATE EXTERNAL TABLE ${table} (`,
    columns.map(({ name, type }) => `  ${quoted(name)} ${HIVE_TYPES[type]}`).join(',\n'),
    ')',
    ...storage,
    `LOCATION '${location.replace(/['\\]/g, '\\$&')}';`,
    ...(byDay ? [`MSCK REPAIR TABLE ${table};`] : []),
    '',
  ].join('\n');
}
