import { toFailure } from '../../core/api/errors';
import { sourceOf, storedPaths } from '../../core/api/log-source';
import type { LogSource } from '../../core/api/log-source';
import { changesReading, speedOptions } from '../../core/api/options';
import type { ReadOptions } from '../../core/api/options';
import type { Launch } from '../../core/api/shell';
import { FIRST_VIEW, logKey } from '../../core/api/stored-state';
import type { StoredLog } from '../../core/api/stored-state';
import { zoneNamed } from '../../core/time/zone';
import { choosesCluster, shell } from '../connection';
import { notify, showDialog, useApp } from '../state/app-state';
import { OpenLog } from '../state/open-log';
import { setPreference, useStored } from '../state/stored';
import { navigate } from './navigation';

const MAX_RECENT = 12;

/** A stored or typed zone may be one that this machine does not know. */
function knownZone(zone: string | null): string | null {
  try {
    if (zone !== null) zoneNamed(zone);
    return zone;
  } catch (error) {
    notify('problem', toFailure(error).message);
    return null;
  }
}

/** The tokens that were typed and have worked, by address. They last as long as the window. */
const tokens = new Map<string, string>();

const heldToken = ({ spark }: LogSource): string | undefined =>
  spark && (spark.token ?? tokens.get(spark.address));

const isNamed = (source: LogSource) => (paths: string[]) => logKey(paths) === logKey(storedPaths(source));

export const storedLogOf = (source: LogSource): StoredLog =>
  useStored.getState().logs.find(({ paths }) => isNamed(source)(paths)) ?? {
    paths: storedPaths(source),
    options: {},
    view: FIRST_VIEW,
    bookmarks: [],
  };

const openAlready = (source: LogSource): OpenLog | undefined =>
  useApp.getState().logs.find((log) => isNamed(source)(log.storedPaths));

/** A log takes the tab of its own earlier reading, or else of one that failed and is in view. */
function tabFor(source: LogSource): OpenLog | undefined {
  const { active } = useApp.getState();
  return openAlready(source) ?? (active?.state.failure ? active : undefined);
}

function askForTokenIfRefused(log: OpenLog): void {
  void log
    .until(({ failure }) => failure?.remedy === 'token')
    .then(() => {
      const { active, dialog } = useApp.getState();
      if (choosesCluster && active === log && !dialog) showDialog('connect');
    });
}

function show(log: OpenLog, replaced?: OpenLog): OpenLog {
  replaced?.close();
  useApp.setState(({ logs }) => ({
    logs: replaced ? logs.map((other) => (other === replaced ? log : other)) : [...logs, log],
    active: log,
  }));
  return withUpkeep(log).start();
}

function withUpkeep(log: OpenLog): OpenLog {
  askForTokenIfRefused(log);
  void log
    // Rebuilding the menu and saving would hold up the first rows.
    .until(
      ({ revision, sampleRows, status }) =>
        revision > 0 && (sampleRows.length > 0 || status?.phase !== 'reading'),
    )
    .then(() => {
      if (log.paths.includes('-')) return;
      log.remember();
      const isOther = (paths: string[]): boolean => logKey(paths) !== logKey(log.storedPaths);
      setPreference('recent', (recent) => [log.storedPaths, ...recent.filter(isOther)].slice(0, MAX_RECENT));
    });
  return log;
}

/** Options given with a launch apply to this launch only, in place of the remembered ones. */
export function openLog({ options: given = {}, filter, zone, ...source }: Launch): void {
  if (source.paths.length === 0) return;
  const overrides = changesReading(given);
  const open = openAlready(source);
  if (open?.isStarted && !open.state.failure && !open.state.lost && !overrides) {
    useApp.setState({ active: open });
    if (filter !== undefined) navigate(open, { filter });
    if (zone) open.arrange({ zone: knownZone(zone) });
    return;
  }
  const known = storedLogOf(source);
  const view = {
    ...known.view,
    filter: filter ?? known.view.filter,
    zone: knownZone(zone ?? known.view.zone),
  };
  const options = overrides ? given : { ...known.options, ...speedOptions(given) };
  // Only a tab from the last run goes back to its place.
  const scroll = open && !open.isStarted && !overrides && filter === undefined ? known.scroll : undefined;
  show(new OpenLog({ ...known, view, scroll }, options, heldToken(source)), tabFor(source));
}

/** Starts to read a log, but gives it no tab yet. */
export function beginOnCluster(source: LogSource, options: ReadOptions): OpenLog {
  const known = storedLogOf(source);
  const view = { ...known.view, zone: knownZone(known.view.zone) };
  return new OpenLog({ ...known, options, view, scroll: undefined }, options, heldToken(source)).start();
}

/** A log for a tab that is not in view, as it was left. It is read when it is first shown. */
export function waitingLog(paths: string[]): OpenLog {
  const known = storedLogOf(sourceOf(paths));
  const view = { ...known.view, zone: knownZone(known.view.zone) };
  return withUpkeep(new OpenLog({ ...known, view }, known.options));
}

export function showConnected(log: OpenLog): void {
  if (log.spark?.token) tokens.set(log.spark.address, log.spark.token);
  show(log, tabFor(log));
}

/** The cluster may still hold the parsed log, so the panels ask again before it is read anew. */
export async function reconnect(log: OpenLog): Promise<void> {
  const isGone = (): boolean => log.state.lost?.remedy === 'reread';
  if (!isGone()) {
    log.set({ lost: null, jobsCancelled: false });
    log.pacer.refreshNow();
    await log.pacer.idle();
  }
  if (isGone() && !log.closed) reload(log);
}

export const openRecent = (stored: string[]): void => openLog(sourceOf(stored));

export async function pickAndOpen(kind: 'files' | 'folder'): Promise<void> {
  openLog({ paths: await shell.pickLogs(kind) });
}

export async function openSample(): Promise<void> {
  const [access, application] = await shell.sampleLogs();
  openLog({ paths: [access] });
  if (openAlready({ paths: [application] })) return;
  useApp.setState(({ logs }) => ({ logs: [...logs, waitingLog([application])] }));
}

export function reload(log: OpenLog): void {
  const fresh = new OpenLog({ ...log.toStored(), scroll: undefined }, log.options, heldToken(log));
  fresh.rereads = true;
  show(fresh, log);
}

/** Reads the log in another way, now and whenever it is opened again. */
export function reopenAs(log: OpenLog, options: ReadOptions, fields: string[]): void {
  const stored = log.toStored();
  const keepsFields = log.state.fields.every((field) => fields.includes(field));
  const view = keepsFields ? stored.view : { ...FIRST_VIEW, zone: stored.view.zone };
  show(
    new OpenLog(
      { ...stored, options, view, scroll: undefined },
      { ...options, ...speedOptions(log.options) },
      heldToken(log),
    ),
    log,
  ).remember();
}

/** Showing a log starts it, and a cluster is connected to only when the user chooses its tab. */
export const mayShowUnasked = (log: OpenLog): boolean => log.isStarted || !log.spark;

export function closeLog(log: OpenLog): void {
  log.close();
  useApp.setState(({ logs, active }) => {
    const rest = logs.filter((other) => other !== log);
    const next = rest[Math.min(logs.indexOf(log), rest.length - 1)];
    const neighbour = [next, ...rest].find((other) => other && mayShowUnasked(other)) ?? null;
    return { logs: rest, active: active === log ? neighbour : active };
  });
}

export function cycleLogs(direction: 1 | -1): void {
  useApp.setState(({ logs, active }) => ({
    active: active && logs[(logs.indexOf(active) + direction + logs.length) % logs.length],
  }));
}
