import { createReadStream, createWriteStream } from 'node:fs';
import { mkdtemp, rm, stat, writeFile } from 'node:fs/promises';
import { homedir, hostname, tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { messageOf } from '../../core/api/errors';
import { isFormatName } from '../../host/grants';
import { sampleLogPaths } from '../../host/sample-log';
import { cannotRead, cannotWrite } from '../../store/files/system-errors';
import type { CommonOptions } from '../common-options';
import { checkOptions, readOptions } from '../opened-log';
import { onInterrupt } from '../signals';
import { sparkTarget } from '../spark';
import { print, warn } from '../terminal';
import { ConfinedEngine } from './confined-engine';
import { Downloads } from './downloads';
import { AllowedPaths } from './allowed-paths';
import { Server } from './server';

/** Inside the window's own folder, but apart: the window's recent logs would be outside a server's allowed paths. */
function dataFolder(): string {
  const { APPDATA, XDG_CONFIG_HOME } = process.env;
  const usual = process.platform === 'darwin' ? 'Library/Application Support' : '.config';
  const base = XDG_CONFIG_HOME || (process.platform === 'win32' && APPDATA) || join(homedir(), usual);
  return resolve(base, 'Sluice', 'serve');
}

interface Source {
  path: string;
  copied?: Promise<void>;
}

/** A pipe can be read only once, and every tab reads for itself, so a pipe is copied to a file. */
async function sourceOf(given: string, scratch: string): Promise<Source> {
  const isPipe = given === '-' || (await stat(given).catch(() => null))?.isFIFO();
  if (!isPipe) return { path: given };
  const path = join(await mkdtemp(join(scratch, 'in-')), given === '-' ? 'stdin' : basename(given));
  await writeFile(path, '');
  const copying = pipeline(given === '-' ? process.stdin : createReadStream(given), createWriteStream(path));
  return { path, copied: copying.catch((error) => warn(cannotRead(given, error).message)) };
}

/** As in the other commands, a path that fails is reported, and is fatal only if all do. */
async function allowSources(paths: string[], allowed: AllowedPaths, scratch: string): Promise<Source[]> {
  const sources: Source[] = [];
  const problems: unknown[] = [];
  for (const given of new Set(paths)) {
    const source = await sourceOf(given, scratch);
    await allowed.add(source.path).then(
      () => sources.push({ ...source, path: resolve(source.path) }),
      (error) => problems.push(error),
    );
  }
  const fatal = sources.length === 0 && problems.pop();
  for (const problem of problems) warn(messageOf(problem));
  if (fatal) throw fatal;
  return sources;
}

function printInstructions({ port }: URL, hasLogs: boolean): void {
  const what = hasLogs ? 'Open that URL in a browser.' : 'Open that URL in a browser to try the sample log.';
  const tunnel = `From another machine, first run: ssh -L ${port}:127.0.0.1:${port} ${hostname()}`;
  process.stderr.write(`${what} Ctrl+C stops.\n${tunnel}\n`);
}

/** Returns once the server listens. It then runs until the process is interrupted. */
export async function serve(
  root: string,
  paths: string[],
  options: CommonOptions & { port?: number },
): Promise<void> {
  checkOptions(options);
  const spark = sparkTarget(options);
  const given = readOptions(options);
  if (given.format && !isFormatName(given.format)) given.format = resolve(given.format);

  const scratch = await mkdtemp(join(tmpdir(), 'sluice-serve-')).catch((error) =>
    Promise.reject(cannotWrite(`a temporary folder in ${tmpdir()}`, error)),
  );
  const allowed = new AllowedPaths();
  const engine = new ConfinedEngine(
    { root, workers: options.workers },
    { allowed, given, sampleLogs: sampleLogPaths(dataFolder()), cluster: spark && { spark, paths } },
  );
  let server: Server | undefined;
  const cleanUp = async (): Promise<void> => {
    await server?.close();
    await engine.dispose();
    await rm(scratch, { recursive: true, force: true });
  };
  onInterrupt(cleanUp);

  try {
    const sources: Source[] = spark
      ? paths.map((path) => ({ path }))
      : await allowSources(paths, allowed, scratch);
    const launch = Promise.all(sources.map(({ copied }) => copied)).then(() => ({
      paths: sources.map(({ path }) => path),
      spark: spark && { address: spark.address },
      options: given,
      filter: options.filter,
      zone: options.tz,
    }));
    const downloads = new Downloads(scratch);
    server = new Server(join(root, 'renderer'), {
      engine,
      allowed,
      downloads,
      launch,
      dataFolder: dataFolder(),
    });
    const url = await server.listen(options.port ?? 0);
    await print(url.href);
    if (process.stderr.isTTY) printInstructions(url, paths.length > 0);
  } catch (error) {
    if (paths.includes('-')) process.stdin.destroy();
    await cleanUp();
    throw error;
  }
}
