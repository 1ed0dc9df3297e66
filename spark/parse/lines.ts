// The lines of a log's files in SQL, decoded and cleaned as Sluice does it.
import { SluiceError } from '../../core/api/errors';
import { COLOUR_OR_PADDING, MAX_ENTRY_LINES } from '../../formats/entries';
import { FIELDS_LINE } from '../../formats/web/w3c-header';
import { HIGH_BYTES, WINDOWS_1252 } from '../../store/files/decode';
import { javaRegex } from '../java-regex';
import { literal } from '../sql-text';
import { viewOfFiles } from './list-files';
import type { ClusterFile } from './list-files';
import type { Parsing } from './parsing';
import { matchesWhole, matches } from './sheet';
import type { Sql } from './sheet';
import { byPieces } from './values';

const raw = String.raw;

export type Encoding = 'guess' | 'utf-8' | 'windows-1252';

export function encodingNamed(name: string | undefined): Encoding {
  if (name === undefined) return 'guess';
  if (/^utf-?8$/i.test(name)) return 'utf-8';
  if (/^(?:windows-?1252|cp-?1252|latin-?1|iso-?8859-?1)$/i.test(name)) return 'windows-1252';
  throw new SluiceError('usage', `A cluster reads logs in UTF-8 or Windows-1252, not in ${name}.`);
}

function decoded(encoding: Encoding): Sql {
  if (encoding === 'utf-8') return 'make_valid_utf8(value)';
  const controls = String.fromCharCode(...Array.from({ length: 32 }, (_, at) => 0x80 + at));
  const asWindows = (text: Sql): Sql => `translate(${text}, ${literal(controls)}, ${literal(WINDOWS_1252)})`;
  const latin = `decode(binary(value), 'ISO-8859-1')`;
  if (encoding === 'windows-1252') return asWindows(latin);
  const mixed = byPieces(
    latin,
    raw`[\x00-\x7f]++|${HIGH_BYTES.source}`,
    (piece) => `coalesce(try_validate_utf8(string(encode(${piece}, 'ISO-8859-1'))), ${asWindows(piece)})`,
  );
  return `IF(is_valid_utf8(value), value, ${mixed})`;
}

function cleaned(text: Sql): Sql {
  const needsCleaning = ['\0', '\x1b', '\ufeff']
    .map((character) => `contains(${text}, ${literal(character)})`)
    .join(' OR ');
  const stripped = `regexp_replace(${text}, ${literal(javaRegex(COLOUR_OR_PADDING.source, ''))}, '')`;
  // TRIM indexes every character of the line, so the usual CR is cut off as a byte.
  return `CASE WHEN ${needsCleaning} OR endswith(${text}, '\\r\\r') THEN TRIM(TRAILING '\\r' FROM ${stripped})
    WHEN endswith(${text}, '\\r') THEN string(substr(binary(${text}), 1, octet_length(${text}) - 1)) ELSE ${text} END`;
}

/**
 * Spark does not number lines. It does number the rows of each task, and the tasks are the same in each pass once
 * the sizes of the splits are fixed. `block` is where the line's split begins in its file.
 */
export async function linesOf(parsing: Parsing, files: ClusterFile[], encoding: Encoding): Promise<string> {
  const branches = [];
  for (const source of new Set(files.map((file) => file.source))) {
    const view = await viewOfFiles(parsing, 'text', parsing.request.paths[source], { lineSep: '\n' });
    const texts = `SELECT input_file_name() AS uri, input_file_block_start() AS block, ${decoded(encoding)} AS text,
      NOT is_valid_utf8(value) AS recoded, octet_length(value) + 1 AS size FROM ${view}`;
    // Spark pushes no filter below the numbering, so each line is cleaned once.
    branches.push(`SELECT ${source} AS source, uri, block, monotonically_increasing_id() AS position, recoded, size,
      endswith(text, '\\r') AS crlf, ${cleaned('text')} AS raw FROM (${texts})`);
  }
  return `(${branches.join('\nUNION ALL ')})`;
}

const BLANK = raw`[ \t\r\f\x0B]*+`;

export const IS_BLANK: Sql = `(raw < '!' AND ${matchesWhole('raw', BLANK)})`;

const afterSpace = (pattern: string): Sql =>
  `(NOT raw BETWEEN '0' AND ':' AND ${matches('raw', javaRegex(raw`^\s*(?:${pattern})`, 'i'))})`;

/** In a W3C file, these lines are no rows. */
export const IS_DIRECTIVE = afterSpace(`#|${FIELDS_LINE.source.slice(1)}`);
/** Those of them that change how the rows below are read. */
export const IS_LAYOUT_DIRECTIVE = afterSpace(
  `#(?:(?:Start-)?Date|GMT-Offset|Software|Remark):|${FIELDS_LINE.source.slice(1)}`,
);

const MAX_TASKS = 4000;

/** Joins numbered lines into entries. It takes one task for each file, since an entry may cross any split. */
export function joinEntries(lines: string, begins: Sql, files: number): string {
  const start = `max(IF(NOT ${IS_BLANK} AND ${begins}, id, NULL)) OVER (PARTITION BY file ORDER BY id)`;
  const text = `array_join(array_sort(collect_list(struct(id, raw))).raw, '\\n')`;
  return `(SELECT * FROM (
    SELECT min(id) AS id, file, min(line) AS line, layout, modified, max(crlf) AS crlf,
      regexp_replace(${text}, ${literal(raw`(?:\n${BLANK})++\z`)}, '') AS raw
    FROM (SELECT *, ${start} AS start FROM (SELECT /*+ REPARTITION(${Math.min(files, MAX_TASKS)}, file) */ * FROM ${lines}))
    GROUP BY file, layout, modified, IF(id - start < ${MAX_ENTRY_LINES}, start, id)
  ) WHERE NOT ${IS_BLANK} SORT BY id)`;
}
