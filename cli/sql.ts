import { SluiceError } from '../core/api/errors';
import type { SqlMistake, SqlResult } from '../core/api/sql';
import type { Value } from '../core/fields/fields';
import { formatCount } from '../core/text/quantity-text';
import { wallText, zoneNamed } from '../core/time/zone';
import { runExport } from './export';
import { withProgress } from './opened-log';
import type { OpenedLog } from './opened-log';
import { saveTable } from './save-table';
import { printStyled, warn } from './terminal';

export const SQL_FORMS = ['table', 'csv', 'jsonl'] as const;

interface SqlOptions {
  query: string;
  as: (typeof SQL_FORMS)[number];
  output?: string;
  saveTable?: string;
}

/** Shows the line that holds the mistake, and where in it. */
function pointingAt(text: string, { message, from, to }: SqlMistake): SluiceError {
  const start = text.slice(0, from).lastIndexOf('\n') + 1;
  const line = text.slice(start).split(/\r?\n/)[0].replaceAll('\t', ' ');
  const marks = '^'.repeat(Math.min(to, start + line.length) - from);
  return new SluiceError(
    'usage',
    marks ? `${message}\n  ${line}\n  ${' '.repeat(from - start)}${marks}` : message,
  );
}

async function printTable({ engine, id, zone }: OpenedLog, result: SqlResult): Promise<void> {
  const { table } = await import('./table');
  const rows = await engine.sqlRows(id, { result: result.id, offset: 0, limit: result.rows });
  const shown = (value: Value, at: number): Value =>
    result.columns[at].kind === 'time' && typeof value === 'number'
      ? wallText(value, zoneNamed(zone))
          .replace('T', ' ')
          .replace(/\.000$/, '')
      : value;
  const columns = result.columns.map(({ name, kind }) => ({
    heading: name,
    as: kind === 'number' ? ('plain' as const) : undefined,
  }));
  await printStyled(
    table(
      columns,
      rows.map((row) => row.map(shown)),
    ),
  );
  if (result.more) warn(`These are the first ${formatCount(result.rows)} rows; --as csv gives all.`);
}

export async function sql(
  log: OpenedLog,
  { query: text, as, output = '-', saveTable: table }: SqlOptions,
): Promise<void> {
  const { engine, id, filter, zone } = log;
  if (as === 'table' && output !== '-')
    throw new SluiceError('usage', '--output needs --as csv or --as jsonl.');
  const answer = await withProgress(log, 'Querying', (channel) =>
    engine.sql(id, { text, filter, zone, channel }),
  );
  if ('mistake' in answer) throw pointingAt(text, answer.mistake);
  const { result } = answer;
  if (result.warning) warn(result.warning);
  if (table !== undefined) await saveTable(log, { table, sqlResult: result.id });
  else if (as !== 'table') await runExport(log, { as, path: output, sqlResult: result.id });
  else if (result.columns.length > 0) await printTable(log, result);
}
