import type { CommandId } from '../../core/api/commands';
import type { Row } from '../../core/api/queries';
import type { Ability } from '../../core/api/spark';
import { choosesCluster, engine } from '../connection';
import { focusFilter } from '../controls/focus';
import { notify, showDialog, useApp } from '../state/app-state';
import { shownColumns } from '../state/default-fields';
import type { LogState, OpenLog } from '../state/open-log';
import { setPreference } from '../state/stored';
import { timeBounds } from '../text/clauses';
import { exportLines, exportParquet } from './exporting';
import { openFind, stepFind } from './find';
import { askForHighlight, goToHighlight, hasHighlights } from './highlights';
import {
  measureFrom,
  setContext,
  toggleElapsed,
  toggleReadingLayout,
  toggleSidePane,
  USUAL_CONTEXT,
} from './line-view';
import { goToError, showClient, showInContext, toggleBookmark } from './lines';
import { goBack, goForward, navigate, SLOWEST, toggleTerm, widenTime } from './navigation';
import { closeLog, cycleLogs, openSample, pickAndOpen, reload } from './opening';

type Action = () => unknown;
/** Gives the action, or nothing where the command does not apply. */
type Command = (log: OpenLog | null) => Action | null;

const always =
  (action: Action): Command =>
  () =>
    action;

const onLog =
  (action: (log: OpenLog) => unknown, applies: (state: LogState, log: OpenLog) => unknown): Command =>
  (log) =>
    log && applies(log.state, log) ? () => action(log) : null;

const isShown = ({ revision, failure }: LogState): boolean => revision > 0 && !failure;

const onView = (
  action: (log: OpenLog) => unknown,
  applies: (state: LogState) => unknown = () => true,
): Command => onLog(action, (state) => isShown(state) && !state.parsed.mistake && applies(state));

const onRow = (action: (log: OpenLog, row: Row) => void, field = 'line'): Command =>
  onView(
    (log) => log.state.selected && action(log, log.state.selected),
    ({ selected, view }) => view.tab === 'lines' && selected?.fields[field] != null,
  );

const has =
  (...names: string[]) =>
  ({ fields }: LogState) =>
    names.every((name) => fields.includes(name));
const canBeReadAgain = (_: LogState, log: OpenLog): boolean => !log.paths.includes('-');
const hasOthers = (): boolean => useApp.getState().logs.length > 1;

const ACTIONS: Record<CommandId, Command> = {
  open: always(() => pickAndOpen('files')),
  openFolder: always(() => pickAndOpen('folder')),
  connect: always(() => showDialog('connect')),
  openSample: always(openSample),
  clearRecent: always(() => setPreference('recent', () => [])),
  cache: always(() => showDialog('cache')),
  reload: onLog(reload, canBeReadAgain),
  follow: onLog(
    (log) => engine.follow(log.id, !log.state.status?.following),
    ({ status, failure }) => status && !failure && status.phase !== 'stopped',
  ),
  format: onLog(() => showDialog('format'), canBeReadAgain),
  exportCsv: onView((log) => exportLines(log, 'csv')),
  exportColumns: onView((log) => exportLines(log, 'csv', shownColumns(log.state))),
  exportJson: onView((log) => exportLines(log, 'jsonl')),
  exportRaw: onView((log) => exportLines(log, log.can('headers') ? 'log' : 'raw')),
  exportParquet: onView((log) => exportParquet(log, false)),
  exportParquetByDay: onView((log) => exportParquet(log, true), has('time')),
  saveTable: onView(() => showDialog('saveTable')),
  close: onLog(closeLog, () => true),

  editFilter: onLog(focusFilter, isShown),
  onlyErrors: onView((log) => toggleTerm(log, 'is:error', { tab: 'lines' })),
  widenTime: onView(widenTime, ({ parsed }) => timeBounds(parsed.clauses)),
  clearFilter: onLog(
    (log) => navigate(log, { filter: '' }, { row: log.state.selected }),
    ({ view }) => view.filter,
  ),
  saveFilter: onView(
    () => showDialog('saveFilter'),
    ({ view }) => view.filter,
  ),

  find: onView(openFind),
  findNext: onView((log) => stepFind(log, 'next')),
  findPrevious: onView((log) => stepFind(log, 'previous')),
  highlight: onView(askForHighlight),
  nextHighlight: onView((log) => goToHighlight(log, 'next'), hasHighlights),
  previousHighlight: onView((log) => goToHighlight(log, 'previous'), hasHighlights),

  palette: always(() => showDialog('palette')),
  showLines: onView((log) => navigate(log, { tab: 'lines' })),
  showEndpoints: onView((log) => navigate(log, { tab: 'endpoints' }), has('path')),
  showClients: onView((log) => navigate(log, { tab: 'clients' })),
  showSql: onView((log) => navigate(log, { tab: 'sql' })),
  showPatterns: onView((log) => navigate(log, { tab: 'patterns' })),
  showIncidents: onView((log) => navigate(log, { tab: 'incidents' })),
  explain: onView((log) => navigate(log, { tab: 'explain' })),
  compare: onView((log) => navigate(log, { tab: 'compare' })),
  showSlowest: onView(
    (log) => navigate(log, { tab: 'endpoints', endpoints: SLOWEST }),
    has('path', 'duration'),
  ),
  toggleRaw: onView((log) => log.arrange({ raw: !log.state.view.raw })),
  toggleWrap: onView((log) => log.arrange({ raw: true, wrap: !(log.state.view.raw && log.state.view.wrap) })),
  toggleContext: onView((log) => setContext(log, log.state.view.context ? 0 : USUAL_CONTEXT)),
  toggleElapsed: onView(toggleElapsed, has('time')),
  toggleReading: onView(toggleReadingLayout),
  toggleCharts: onView(() => toggleSidePane('charts')),
  toggleFacets: onView(() => toggleSidePane('facets')),
  zone: onLog(() => showDialog('zone'), isShown),

  back: onLog(goBack, ({ past }) => past.length),
  forward: onLog(goForward, ({ future }) => future.length),
  goTo: onView(() => showDialog('goTo')),
  nextError: onView((log) => goToError(log, 'next')),
  previousError: onView((log) => goToError(log, 'previous')),
  showInContext: onRow(showInContext),
  showClient: onRow(showClient, 'client'),
  measureFrom: onRow(measureFrom, 'time'),
  bookmark: onRow(toggleBookmark),
  nextLog: onLog(() => cycleLogs(1), hasOthers),
  previousLog: onLog(() => cycleLogs(-1), hasOthers),

  help: always(() => showDialog('help')),
};

const NEEDS: Partial<Record<CommandId, Ability>> = {
  follow: 'follow',
  toggleContext: 'context',
  exportParquet: 'parquet',
  exportParquetByDay: 'parquet',
  saveTable: 'saveTable',
  showPatterns: 'insight',
  showIncidents: 'insight',
  explain: 'insight',
  compare: 'insight',
};

/** Why a command is unavailable for this log. Such a command is shown, but disabled. */
export function disabledReason(id: CommandId): string | undefined {
  if (id === 'connect' && !choosesCluster) return 'In a browser, name the cluster with sluice serve --spark.';
  const ability = NEEDS[id];
  return ability && useApp.getState().active?.state.status?.unable[ability];
}

export const canRun = (id: CommandId): boolean => ACTIONS[id](useApp.getState().active) !== null;

export function runCommand(id: CommandId): void {
  const reason = disabledReason(id);
  if (reason) notify('problem', reason);
  else ACTIONS[id](useApp.getState().active)?.();
}
