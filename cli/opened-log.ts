import { resolve } from 'node:path';
import type { Engine, LogId, LogStatus } from '../core/api/engine';
import { SluiceError } from '../core/api/errors';
import type { ReadOptions } from '../core/api/options';
import type { ReadingRequirement } from '../core/api/queries';
import type { FilterContext } from '../core/filter/context';
import { describeFilter } from '../core/filter/describe';
import { parseFilter } from '../core/filter/parse';
import { tokenize } from '../core/filter/tokenize';
import { FilterError } from '../core/filter/tokens';
import { isRelative } from '../core/filter/tree';
import type { Filter } from '../core/filter/tree';
import { zoneNamed } from '../core/time/zone';
import { usualIndex } from '../engine/index/cache-folder';
import { createEngine, LocalEngine } from '../engine/local-engine';
import { createSparkEngine } from '../host/routing-engine';
import type { CommonOptions } from './common-options';
import { ProgressBar } from './progress';
import { onInterrupt } from './signals';
import { sparkTarget } from './spark';
import { warn } from './terminal';

/** A log that has been read to its end, and how the user wants it seen. */
export interface OpenedLog extends ReadingRequirement {
  engine: Engine;
  id: LogId;
  status: LogStatus;
  filter: Filter | null;
  zone: string;
  progress: ProgressBar;
}

export function readOptions(options: CommonOptions): ReadOptions {
  const { format, logFormat, parser, durationUnit, dateOrder, encoding, logTz, mmap } = options;
  return {
    format,
    logFormat,
    parser: parser && resolve(parser),
    durationUnit,
    dateOrder,
    encoding,
    logZone: logTz,
    noMmap: !mmap,
    noCache: options.cache ? undefined : true,
    memory: options.memory,
  };
}

/** Shows where in the filter a mistake lies. */
function pointingAt<T>(text: string, parse: (text: string) => T): T {
  try {
    return parse(text);
  } catch (error) {
    if (!(error instanceof FilterError)) throw error;
    const { from, to } = error.span;
    throw new SluiceError(
      'usage',
      `${error.message}\n  ${text}\n  ${' '.repeat(from)}${'^'.repeat(Math.max(1, to - from))}`,
    );
  }
}

/** What can be checked without the log is checked before it is read. */
export function checkOptions({ filter = '', tz = 'UTC', logTz = 'UTC' }: CommonOptions): void {
  zoneNamed(tz);
  zoneNamed(logTz);
  pointingAt(filter, (text) => tokenize(text, { fields: [], zone: tz }));
}

/** Runs a query on a channel, and shows how far it has come. */
export async function withProgress<T>(
  { engine, id, progress }: OpenedLog,
  label: string,
  query: (channel: string) => Promise<T>,
): Promise<T> {
  let running = progress.enabled;
  const watch = async (): Promise<void> => {
    for (let status = await engine.status(id); running; status = await engine.status(id, status.version))
      if (label in status.tasks) progress.show(label, status.tasks[label]);
  };
  // Watching fails only when the log is closed, and the query then says so.
  watch().catch(() => {});
  try {
    return await query(label);
  } finally {
    running = false;
    progress.clear();
  }
}

/** What was read is still reported, but a script must be able to tell that it is not all. */
function setExitStatus({ phase, complete }: LogStatus, { strict }: CommonOptions): void {
  if (phase === 'stopped' || (strict && !complete)) process.exitCode = 1;
}

/** Passes on the warnings of a followed log as they come. Gives its status once it has rows, and so fields and a zone. */
function watchFollowed(
  engine: Engine,
  id: LogId,
  first: LogStatus,
  options: CommonOptions,
): Promise<LogStatus> {
  const shown = new Set(first.warnings);
  return new Promise((resolve, reject) => {
    const watch = async (): Promise<void> => {
      for (let status = first; ; status = await engine.status(id, status.version)) {
        for (const warning of status.warnings) if (shown.size < shown.add(warning).size) warn(warning);
        setExitStatus(status, options);
        if (status.rows > 0 || !status.following) resolve(status);
        if (!status.following) return;
      }
    };
    watch().catch(reject);
  });
}

function contextOf(status: LogStatus, zone: string): FilterContext {
  const { from, to } = status;
  return { ...status, zone, span: from === null || to === null ? null : { from, to: to + 1 } };
}

/** A stream may begin with lines that have no time, and `time>-15m` needs one to count back from. */
async function withSomeTime(engine: Engine, id: LogId, status: LogStatus): Promise<LogStatus> {
  while (status.following && status.to === null) status = await engine.status(id, status.version);
  return status;
}

/** An empty result may come from a filter that means something other than what was meant. */
async function explainIfEmpty({ engine, id, status, filter, zone }: OpenedLog): Promise<void> {
  if (!filter || status.following || status.rows === 0) return;
  const { total } = await engine.group(id, { filter, by: ['parse'], measures: [], zone });
  if (total > 0) return;
  warn(['Nothing matches this filter.', ...describeFilter(filter, contextOf(status, zone))].join(' '));
}

export async function withLog(
  root: string,
  paths: string[],
  options: CommonOptions,
  run: (log: OpenedLog) => Promise<void>,
): Promise<void> {
  checkOptions(options);
  const spark = sparkTarget(options);
  const settings = { root, workers: options.workers, finalRows: true, index: usualIndex() };
  const engine = spark ? await createSparkEngine(settings) : createEngine(settings);
  const progress = new ProgressBar();
  onInterrupt(() => engine.dispose().finally(() => progress.clear()));
  try {
    const id = await engine.open({ paths, spark, follow: options.follow, ...readOptions(options) });
    let status = await engine.status(id);
    while (status.phase === 'reading') {
      // Text that is being typed or piped in shows no rows until it ends.
      if (status.rows > 0 || status.progress || spark) progress.show('Reading', status.progress, status.rows);
      status = await engine.status(id, status.version);
    }
    progress.clear();
    for (const warning of status.warnings) warn(warning);
    if (status.failure) throw new SluiceError(status.failure.code, status.failure.message);
    setExitStatus(status, options);

    if (status.following) status = await watchFollowed(engine, id, status, options);

    const zone = options.tz ?? status.zone;
    const readFilter = (): Filter | null =>
      pointingAt(options.filter ?? '', (text) => parseFilter(text, contextOf(status, zone)));
    const first = readFilter();
    if (first && isRelative(first)) status = await withSomeTime(engine, id, status);
    const requires = options.strict ? 'complete' : 'end';
    const log: OpenedLog = { engine, id, status, filter: readFilter(), zone, progress, requires };
    await run(log);
    await explainIfEmpty(log);
    if (process.env.SLUICE_DIAGNOSTICS && engine instanceof LocalEngine)
      warn(JSON.stringify(engine.diagnostics(id)));
  } finally {
    progress.clear();
    await engine.dispose();
  }
}
