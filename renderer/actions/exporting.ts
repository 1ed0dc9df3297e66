import { SluiceError } from '../../core/api/errors';
import type { ExportForm, ExportRequest } from '../../core/api/queries';
import { engine, savesFolders, shell } from '../connection';
import { notify } from '../state/app-state';
import { EXPORT_CHANNEL } from '../state/cluster-jobs';
import type { OpenLog } from '../state/open-log';
import { countOf } from '../text/quantities';
import { baseName } from '../text/values';
import { linesQuery } from './lines';

const EXTENSIONS: Record<ExportForm, string> = {
  csv: 'csv',
  jsonl: 'jsonl',
  raw: 'log',
  log: 'log',
  parquet: 'parquet',
};

/** A name for a file made from the log, such as `access-lines.csv`. */
export function suggestedName(log: OpenLog, what: string, extension: string): string {
  const stem = baseName(log.paths[0]).replace(/(?:\.(?:log|txt|jsonl?|csv|gz|zip|bz2|zst))+$/i, '');
  return `${`${stem}-${what}`.replace(/[^\p{L}\p{N}._-]+/gu, '-').replace(/^-+(?=.)/, '')}.${extension}`;
}

function checkIdle(log: OpenLog): void {
  if (log.state.exporting) throw new SluiceError('usage', 'Another export of this log is still running.');
}

function writing<Result>(log: OpenLog, name: string, write: () => Promise<Result>): Promise<Result> {
  log.set({ exporting: name });
  return write().finally(() => log.set({ exporting: null }));
}

export async function saveTable(log: OpenLog, table: string, sqlResult?: number): Promise<void> {
  checkIdle(log);
  const request = { table, sqlResult, filter: log.state.parsed.filter, channel: EXPORT_CHANNEL };
  const { rows } = await writing(log, table, () => engine.saveTable(log.id, request));
  notify('done', `Saved ${countOf(rows, 'row')} as the table ${table}.`);
}

export async function runExport(
  log: OpenLog,
  what: string,
  request: Omit<ExportRequest, 'path'>,
): Promise<void> {
  checkIdle(log);
  const extension = request.byDay && !savesFolders ? 'tar' : EXTENSIONS[request.as];
  // Only a user who can see that reading has stopped gets a part. If it stops later, the export fails.
  const isPart = log.state.status?.phase === 'stopped';
  const path = await shell.pickExportPath(suggestedName(log, isPart ? `${what}-partial` : what, extension));
  if (!path) return;
  const { rows, warning } = await writing(log, path, () =>
    engine.export(log.id, {
      ...request,
      path,
      requires: isPart ? undefined : 'end',
      channel: EXPORT_CHANNEL,
    }),
  );
  const done = `Exported ${countOf(rows, 'row')} to ${baseName(path)}.`;
  if (isPart) notify('problem', `${done} That is only a part: the log was not read to its end.`);
  else notify('done', done);
  if (warning) notify('problem', warning);
}

export const exportLines = (log: OpenLog, as: ExportForm, columns?: string[]): Promise<void> =>
  runExport(log, 'lines', { ...linesQuery(log.state), as, columns });

export function exportParquet(log: OpenLog, byDay: boolean): Promise<void> {
  const { filter, context } = linesQuery(log.state);
  const { zone } = log.state;
  return runExport(log, byDay ? 'by-day' : 'lines', { filter, context, as: 'parquet', byDay, zone });
}

export const exportGroups = (log: OpenLog, groups: NonNullable<ExportRequest['groups']>): Promise<void> =>
  runExport(log, `by-${groups.by.join('-')}`, { filter: log.state.parsed.filter, as: 'csv', groups });

export async function cancelExport(log: OpenLog): Promise<void> {
  await engine.cancel(log.id, EXPORT_CHANNEL);
  notify('done', 'The export was cancelled.');
}
