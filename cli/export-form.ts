import type { ExportForm } from '../core/api/queries';

/** `--as`, or else the form that the name of the output implies. */
export function exportForm({ as, output = '' }: { as?: ExportForm; output?: string }): ExportForm {
  const implied = /\.(jsonl|parquet)(?:\.gz)?$/i.exec(output)?.[1].toLowerCase() as ExportForm | undefined;
  return as ?? implied ?? 'csv';
}
