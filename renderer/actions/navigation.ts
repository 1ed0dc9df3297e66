// Every change of filter, tab or order goes through `navigate`, which is what lets Back undo it.
import type { Row, TimeRange } from '../../core/api/queries';
import type { Place } from '../../core/api/stored-state';
import type { Value } from '../../core/fields/fields';
import { writeTimeRange } from '../../core/filter/write';
import type { Detour, LogState, OpenLog, Step } from '../state/open-log';
import { timeBounds, valueTerms, withoutClauses, withTerms } from '../text/clauses';

const MAX_STEPS = 200;

function currentStep(log: OpenLog): Step {
  const { view, selected, detour } = log.state;
  const { filter, tab, sort, endpoints, clients } = view;
  return { place: { filter, tab, sort, endpoints, clients }, selected, top: log.top, detour };
}

const sameLines = (a: Place, b: Place): boolean =>
  a.filter === b.filter && JSON.stringify(a.sort) === JSON.stringify(b.sort);

function arrive(log: OpenLog, step: Step, history: Pick<LogState, 'past' | 'future'>): void {
  const { view, selected } = log.state;
  const keepsCursor = sameLines(view, step.place) && selected === step.selected;
  log.top = step.top;
  log.set({
    ...history,
    ...(keepsCursor ? {} : { cursor: null, anchor: null }),
    view: { ...view, ...step.place },
    selected: step.selected,
    detour: step.detour,
  });
}

export interface Move {
  /** The line to keep selected, if it is among the new results. */
  row?: Row | null;
  detour?: Detour;
}

export const movedOn = (detour: Detour | null): Detour | null =>
  detour && { marked: detour.marked, text: null };

export function navigate(log: OpenLog, change: Partial<Place>, { row, detour }: Move = {}): void {
  const here = currentStep(log);
  const place = { ...here.place, ...change };
  if (JSON.stringify(place) === JSON.stringify(here.place)) return;
  const step = sameLines(here.place, place)
    ? { ...here, place, selected: row ?? here.selected, detour: movedOn(here.detour) }
    : { place, selected: row ?? null, top: 0, detour: detour ?? null };
  arrive(log, step, { past: [...log.state.past.slice(-MAX_STEPS), here], future: [] });
}

export function goBack(log: OpenLog): void {
  const { past, future } = log.state;
  const step = past.at(-1);
  if (step) arrive(log, step, { past: past.slice(0, -1), future: [currentStep(log), ...future] });
}

export function goForward(log: OpenLog): void {
  const [step, ...future] = log.state.future;
  if (step) arrive(log, step, { past: [...log.state.past, currentStep(log)], future });
}

export interface Narrowing extends Move {
  /** A field whose limits the new terms replace. */
  replacing?: string;
  tab?: string;
}

export function narrow(log: OpenLog, terms: string, { replacing, tab, ...move }: Narrowing = {}): void {
  const { parsed, view } = log.state;
  navigate(log, { filter: withTerms(parsed.clauses, terms, replacing), tab: tab ?? view.tab }, move);
}

export const hasTerm = ({ parsed }: LogState, term: string): boolean =>
  parsed.clauses.some(({ text }) => text === term);

export function removeClauses(log: OpenLog, texts: string[]): void {
  const { parsed, selected } = log.state;
  navigate(log, { filter: withoutClauses(parsed.clauses, texts) }, { row: selected });
}

/** Narrows to a term, or removes it if the filter has it already. */
export function toggleTerm(log: OpenLog, term: string, narrowing?: Narrowing): void {
  if (hasTerm(log.state, term)) removeClauses(log, [term]);
  else narrow(log, term, narrowing);
}

export const excludes = (click: {
  altKey: boolean;
  ctrlKey: boolean;
  metaKey: boolean;
  shiftKey: boolean;
}): boolean => click.altKey || click.ctrlKey || click.metaKey || click.shiftKey;

export function narrowToValue(log: OpenLog, field: string, value: Value, exclude: boolean, row?: Row): void {
  narrow(log, valueTerms(field, value, log.state.zone, exclude), { row: exclude ? null : row });
}

export function narrowToTime(log: OpenLog, range: TimeRange): void {
  narrow(log, writeTimeRange(range, log.state.zone), { replacing: 'time' });
}

/** The stretch of time that the charts cover: the whole log, as far as the filter allows. */
export function shownRange({ span, parsed }: Pick<LogState, 'span' | 'parsed'>): TimeRange | null {
  const bounds = timeBounds(parsed.clauses);
  if (!span || !bounds) return span;
  const range = { from: Math.max(span.from, bounds.from), to: Math.min(span.to, bounds.to) };
  return range.from < range.to ? range : span;
}

/** Triples the time range, and drops it once it covers the log. */
export function widenTime(log: OpenLog): void {
  const { span, parsed } = log.state;
  const bounds = timeBounds(parsed.clauses);
  if (!span || !bounds) return;
  const width = bounds.to - bounds.from;
  const wider = { from: bounds.from - width, to: bounds.to + width };
  const coversLog = !(width > 0 && width < Infinity) || (wider.from <= span.from && wider.to >= span.to);
  if (coversLog) narrow(log, '', { replacing: 'time' });
  else narrowToTime(log, wider);
}

export const SLOWEST = { by: 'path', sort: 'avg', reverse: false, limit: 25 } as const;
