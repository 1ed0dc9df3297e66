import { fstatSync } from 'node:fs';
import { SluiceError } from '../core/api/errors';
import type { ExportForm, ExportRequest, ExportResult } from '../core/api/queries';
import { exportForm } from './export-form';
import { withProgress } from './opened-log';
import type { OpenedLog } from './opened-log';
import { saveTable } from './save-table';
import { warn } from './terminal';

interface ExportOptions {
  as?: ExportForm;
  columns?: string[];
  context?: number;
  output?: string;
  follow?: boolean;
  byDay?: boolean;
  saveTable?: string;
}

export async function runExport(log: OpenedLog, request: ExportRequest): Promise<void> {
  const run = (channel?: string): Promise<ExportResult> =>
    log.engine.export(log.id, { ...request, requires: log.requires, channel });
  // Rows that go to the terminal, directly or through a pipe, would be mixed up with a bar.
  const isFile = request.path === '-' ? fstatSync(1).isFile() : !request.path.startsWith('/dev/');
  const { warning } = await (isFile && !request.follow ? withProgress(log, 'Exporting', run) : run());
  if (warning) warn(warning);
}

export async function exportRows(log: OpenedLog, options: ExportOptions): Promise<void> {
  const { columns, context, output = '-', follow, byDay, saveTable: table } = options;
  const as = exportForm(options);
  const { filter, zone } = log;
  if (table !== undefined) return saveTable(log, { table, filter, columns });
  if (byDay && as !== 'parquet') throw new SluiceError('usage', '--by-day needs --as parquet.');
  await runExport(log, { filter, context, as, columns, path: output, follow, byDay, zone });
}
