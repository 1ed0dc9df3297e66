import type { OpenRequest, Preview } from '../../core/api/engine';
import { SluiceError } from '../../core/api/errors';
import { STANDARD_FIELDS } from '../../core/fields/fields';
import type { Value } from '../../core/fields/fields';
import { isError } from '../../core/fields/levels';
import { routeOf } from '../../core/fields/route';
import type { ReadLine } from '../../workers/parse/given-lines';
import type { Session } from '../client/session';
import { readHead } from './heads';
import { listFiles } from './list-files';
import { parquetFiles } from './parquet';
import { Parsing } from './parsing';
import type { ParseOptions } from './parsing';
import { ENTRY_FIELDS } from './parts';

const PREVIEW_ROWS = 50;

function valuesOf(entry: ReadLine, text: string): [string, Value][] {
  if (!entry) return Object.entries({ message: text, error: false, parse: 'unparsed' });
  return [
    ...ENTRY_FIELDS.map((field): [string, Value] => [field, entry[field]]),
    ['route', entry.path === null ? null : routeOf(entry.path)],
    ['error', entry.error ?? isError(entry.status, entry.level)],
    ['parse', entry.repaired ? 'repaired' : 'ok'],
    ...entry.extra,
  ];
}

/** Fetches the first lines of the first file, and reads them here. */
export async function previewLog(
  session: Session,
  request: OpenRequest,
  options: ParseOptions,
): Promise<Preview> {
  const parsing = new Parsing(
    session,
    request,
    { signal: new AbortController().signal, report() {} },
    options,
  );
  try {
    const files = await listFiles(parsing);
    if ((await parquetFiles(parsing, files)).length > 0)
      throw new SluiceError('usage', 'Parquet has its columns already, so there is no format to choose.');
    const [{ name, size, modified }] = files;
    const { lines, choice } = await parsing.withWholeFiles(() => readHead(parsing, files[0]));
    const how = { choice, context: '', clock: parsing.clock(modified), framed: true };
    const read = (await parsing.inWorker('readLines', [lines, how])).slice(0, PREVIEW_ROWS);
    const rows = read.map(({ entry, text, line }, id) => {
      const values = [...valuesOf(entry, text), ['file', name], ['line', line]];
      return { id, raw: text, fields: Object.fromEntries(values.filter(([, value]) => value !== null)) };
    });
    const standard = [...STANDARD_FIELDS.keys()].filter((field) =>
      rows.some(({ fields }) => field in fields),
    );
    const { name: format, title: formatTitle, durationUnit, warnings } = choice;
    return {
      file: { path: name, size, format, formatTitle, encoding: request.encoding ?? 'utf-8', durationUnit },
      fields: [...new Set([...standard, ...read.flatMap(({ entry }) => [...(entry?.extra.keys() ?? [])])])],
      rows,
      warnings,
    };
  } finally {
    await parsing.end();
  }
}
