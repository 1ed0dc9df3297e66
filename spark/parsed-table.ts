import type { FileInfo } from '../core/api/engine';
import type { Value } from '../core/fields/fields';

/**
 * A log as the cluster holds it: a cached temporary view with a row for each entry or unparsed line. Its columns:
 *
 * - `id` BIGINT rises in file order, files in the order of `files`. It has gaps.
 * - `raw` STRING is the entry's text, without colour codes or its end. `crlf` BOOLEAN says whether that was CR LF.
 * - Every standard field, under its name. `time` is a BIGINT of milliseconds, `status` an INT, `bytes` and `line`
 *   BIGINTs, `duration` a DOUBLE, `error` a BOOLEAN that is never null, and the rest are STRINGs.
 * - The log's own columns, as STRINGs that begin with a mark of their kind: see `marked`.
 */
export interface ParsedTable {
  view: string;
  files: FileInfo[];
  /** As in `LogStatus`. */
  fields: string[];
  aliases: Record<string, string>;
  warnings: string[];
  complete: boolean;
  zone: string;
  rows: number;
  repaired: number;
  unparsed: number;
  from: number | null;
  to: number | null;
  /** The column that holds each of the log's own fields. */
  ownColumns: Map<string, string>;
  /** For each own column that some files lack, and whose name stands for a field in those: the files that have it. */
  owners: Map<string, string[]>;
}

/** An own column may hold text in one row and a number in the next. Equal values are marked alike. */
export function marked(value: Value): string | null {
  if (value === null) return null;
  return (typeof value === 'string' ? 't' : typeof value === 'number' ? 'n' : 'f') + String(value);
}

export function unmarked(text: string | null): Value {
  if (text === null) return null;
  return text[0] === 't' ? text.slice(1) : text[0] === 'n' ? Number(text.slice(1)) : text === 'ftrue';
}
