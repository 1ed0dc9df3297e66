import { createReadStream } from 'node:fs';
import {
  lstat,
  mkdir,
  mkdtemp,
  open,
  readdir,
  readFile,
  realpath,
  rm,
  rmdir,
  stat,
  writeFile,
} from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { SluiceError } from '../../core/api/errors';
import type { ExportRequest, ExportResult } from '../../core/api/queries';
import { zoneNamed } from '../../core/time/zone';
import { writeAtomically } from '../../store/files/atomic-file';
import { renameWithRetries } from '../../store/files/held-rename';
import { cannotWrite, systemCode } from '../../store/files/system-errors';
import { isGzipName } from '../export/compress';
import { writeTo } from '../export/destination';
import { fieldNamed } from '../query/query-rules';
import type { Work } from '../tasks/growing-cache';
import type { SqlSource } from './sql-source';
import { SqlThread } from './sql-thread';
import { STATEMENT_HEADING, tableStatement } from './table-statement';
import { filesIn, tarOf } from './tar';

/** Spark, Hive and pyarrow pass over a file whose name begins with an underscore. */
const STATEMENT_IN_FOLDER = '_create_table.sql';

const ARCHIVE_NAME = /\.tar(?:\.gz)?$/i;

type Layout = 'file' | 'folder' | 'archive';

async function checkFree(path: string, layout: Layout): Promise<void> {
  if (path === '-' && layout === 'folder')
    throw new SluiceError('usage', 'An export by day is a folder. Name one with --output.');
  if (path === '-' && process.stdout.isTTY)
    throw new SluiceError('usage', 'Parquet is not text. Name a file with --output.');
  if (layout !== 'folder') return;
  const names = await readdir(path).catch((error) => (systemCode(error) === 'ENOENT' ? [] : null));
  if (names?.length !== 0)
    throw new SluiceError(
      'output',
      `Will not write over ${path}: an export by day needs a new or empty folder.`,
    );
}

async function placeFolder(written: string, target: string): Promise<void> {
  for (const { path } of await filesIn(written)) {
    const file = await open(path, 'r+');
    await file.datasync().finally(() => file.close());
  }
  // Windows does not rename over an empty folder. Neither call can remove one that holds anything.
  await rmdir(target).catch(() => {});
  await renameWithRetries(written, target);
}

/** The user chose only the export's name, so any other file of this name stays. */
async function placeStatement(path: string, statement: string): Promise<void> {
  const found = await lstat(path).catch(() => null);
  const isOurs =
    found?.isFile() && found.size < 2 ** 20 && (await readFile(path, 'utf8')).startsWith(STATEMENT_HEADING);
  if (!found || isOurs) await writeAtomically(path, statement);
}

/** A DuckDB of its own writes to a scratch folder, from which the export is moved or copied when complete. */
export async function exportParquet(
  log: SqlSource,
  request: ExportRequest,
  memoryLimit: number | undefined,
  work: Work,
): Promise<ExportResult> {
  const { path, byDay = false, columns: headings = log.store.fields } = request;
  if (request.groups) throw new SluiceError('usage', 'Only rows can be exported as Parquet.');
  if (request.follow)
    throw new SluiceError('usage', 'A Parquet file is written whole, so it cannot follow a log.');
  const zone = request.zone ?? (await log.status()).zone;
  zoneNamed(zone);
  const fields = headings.map((name) => fieldNamed(log.store, name));
  const layout: Layout = !byDay ? 'file' : ARCHIVE_NAME.test(path) ? 'archive' : 'folder';
  await checkFree(path, layout);
  const selection = request.context
    ? (await log.results.order(request, work)).selection
    : await log.results.select(request.filter, work);

  const target = await realpath(path).catch(() => resolve(path));
  const isStream =
    path === '-' ||
    (await stat(path).then(
      (found) => !found.isFile() && !byDay,
      () => false,
    ));
  const scratch = await mkdtemp(join(isStream ? tmpdir() : dirname(target), '.sluice-export-')).catch(
    (error) => Promise.reject(cannotWrite(path, error)),
  );
  const thread = new SqlThread(log, { memoryLimit, outputFolder: scratch });
  try {
    const plan = { path: join(scratch, 'rows'), fields, headings, byDay };
    const written = await thread.job(work, (api) => api.parquet(plan, { selection, zone }));
    const location = layout === 'archive' ? basename(target).replace(ARCHIVE_NAME, '') || 'logs' : target;
    const statement = tableStatement(written, location, byDay);
    if (byDay) {
      await mkdir(plan.path, { recursive: true });
      await writeFile(join(plan.path, STATEMENT_IN_FOLDER), statement);
    }
    const files = await filesIn(plan.path);
    // A followed folder must not take these for new logs.
    for (const { name } of files) log.reading.written.add(byDay ? join(target, name) : `${target}.sql`);
    work.signal.throwIfAborted();
    if (layout === 'folder') await placeFolder(plan.path, target);
    else {
      await writeTo(path, async (write) => {
        const pieces = byDay
          ? tarOf(location, files)
          : createReadStream(plan.path, { highWaterMark: 2 ** 20 });
        for await (const piece of pieces) {
          work.signal.throwIfAborted();
          await write(piece);
        }
      });
    }
    if (layout === 'file' && !isStream && !isGzipName(path)) await placeStatement(`${target}.sql`, statement);
    return { rows: written.rows, bytes: files.reduce((sum, { size }) => sum + size, 0) };
  } catch (error) {
    throw cannotWrite(path, error);
  } finally {
    await thread.close();
    await rm(scratch, { recursive: true, force: true });
  }
}
