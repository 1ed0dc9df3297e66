import { SluiceError } from '../../core/api/errors';
import { inNaturalOrder } from '../../engine/input/natural-order';
import { StatementError } from '../client/errors';
import { literal } from '../sql-text';
import type { Parsing } from './parsing';

export interface ClusterFile {
  /** Which of the request's paths it was found under. */
  source: number;
  /** As Spark knows it. */
  uri: string;
  /** The value of the `file` field. */
  name: string;
  size: number;
  modified: number;
}

/** A file or path that the cluster cannot read as a log. The others can still be. */
export class Unreadable extends SluiceError {
  constructor(message: string) {
    super('input', message);
  }
}

/** A view keeps the list of files that it was made with, so every pass over it reads the same. */
export async function viewOfFiles(
  parsing: Parsing,
  format: 'binaryFile' | 'text' | 'parquet',
  path: string,
  more: Record<string, string> = {},
): Promise<string> {
  const view = parsing.newView();
  const options = Object.entries({ path, recursiveFileLookup: 'true', ...more });
  const list = options.map(([name, value]) => `${name} ${literal(value)}`).join(', ');
  await parsing.query(`CREATE TEMPORARY VIEW ${view} USING ${format} OPTIONS (${list})`);
  return view;
}

/** The path that names this file and no other. */
export const exactPath = ({ uri }: ClusterFile): string =>
  decodeURIComponent(uri).replace(/[\\*?[\]{}]/g, '\\$&');

/** As near to what the user typed as can be: without a scheme, if that had none. */
function nameOf(uri: string, given: string): string {
  const full = decodeURIComponent(uri);
  if (/^[a-z][a-z\d+.-]*:\//i.test(given)) return full;
  const path = full.replace(/^[^:/]+:(?:\/\/[^/]*)?/, '');
  return path.endsWith(`/${given}`) ? given : path;
}

async function filesUnder(parsing: Parsing, path: string, source: number): Promise<ClusterFile[]> {
  const missing = new Unreadable(`The cluster finds no file at ${path}.`);
  const view = await viewOfFiles(parsing, 'binaryFile', path).catch((error) => {
    if (!(error instanceof StatementError)) throw error;
    if (error.errorClass === 'PATH_NOT_FOUND') throw missing;
    throw new Unreadable(`The cluster cannot read ${path}: ${error.message}`);
  });
  const rows = await parsing.query(`SELECT input_file_name(), length, modificationTime FROM ${view}`);
  if (rows.length === 0) {
    const cause = 'Spark passes over files that are empty, or whose names begin with _ or a dot.';
    throw new Unreadable(`There is nothing to read at ${path}. ${cause}`);
  }
  const files = new Map(
    (rows as [string, number, number][]).map(([uri, size, modified]) => {
      const name = nameOf(uri, path);
      return [name, { source, uri, name, size, modified }];
    }),
  );
  return inNaturalOrder([...files.keys()]).map((name) => files.get(name) as ClusterFile);
}

/** Every file that the paths name, each once. A path that fails is a warning, unless all do. */
export async function listFiles(parsing: Parsing): Promise<ClusterFile[]> {
  const files = new Map<string, ClusterFile>();
  const problems: Unreadable[] = [];
  for (const [source, path] of parsing.request.paths.entries()) {
    try {
      for (const file of await filesUnder(parsing, path, source))
        if (!files.has(file.uri)) files.set(file.uri, file);
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      problems.push(error);
    }
  }
  if (files.size === 0) throw problems[0];
  for (const { message } of problems) parsing.leaveOut(message);
  return [...files.values()];
}
