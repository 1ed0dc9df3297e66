// Find moves the cursor among the results, and leaves the filter alone.
import { isCancelled, messageOf } from '../../core/api/errors';
import type { FindQuery } from '../../core/api/queries';
import { engine } from '../connection';
import { focusFind, focusResults } from '../controls/focus';
import { selectedText } from '../controls/text-selection';
import { soughtBy } from '../state/find-state';
import type { Search } from '../state/find-state';
import type { LogState, OpenLog } from '../state/open-log';
import { linesQuery, MARK_SLICES, moveCursor, positionPast } from './lines';
import { navigate } from './navigation';

type Direction = FindQuery['direction'];
/** `here` goes to the nearest match from the cursor on, and `stay` only counts. */
type Move = Direction | 'here' | 'stay';

const CHANNEL = 'find';
const TYPING_PAUSE = 120;

/** The moves that wait for each log. Keys come faster than answers, and each must count. */
const queues = new WeakMap<OpenLog, Move[]>();

export const subjectOf = (state: LogState): string => JSON.stringify([state.search, linesQuery(state)]);

async function make(log: OpenLog, move: Move): Promise<void> {
  const { search, cursor, found } = log.state;
  const sought = soughtBy(search);
  if (!sought) return;
  const [subject, query] = [subjectOf(log.state), linesQuery(log.state)];
  const isStep = move === 'next' || move === 'previous';
  const request: FindQuery = {
    ...query,
    sought,
    position: isStep ? positionPast(log, move) : (cursor ?? Math.floor(log.top)),
    direction: isStep ? move : 'next',
    slices: isStep && found?.subject === subject && found.marks ? 0 : MARK_SLICES,
    channel: CHANNEL,
  };
  try {
    const { marks, ...answer } = await engine.find(log.id, request);
    if (subject !== subjectOf(log.state) || !log.state.isFinding) return;
    if (answer.nearest && move !== 'stay') moveCursor(log, query, answer.nearest.position);
    log.set({ found: { ...answer, subject, marks: request.slices ? marks : found?.marks } });
  } catch (error) {
    if (!isCancelled(error)) log.set({ found: { subject, problem: messageOf(error) } });
  }
}

async function drain(log: OpenLog, queue: Move[], pause: number): Promise<void> {
  queues.set(log, queue);
  await new Promise((done) => setTimeout(done, pause));
  for (; queues.get(log) === queue && queue.length > 0; queue.shift()) await make(log, queue[0]);
}

function enqueue(log: OpenLog, move: Move): void {
  const queue = queues.get(log);
  if (!queue?.length) void drain(log, [move], 0);
  else if (move !== 'stay' || !queue.includes('stay', 1)) queue.push(move);
}

export function searchFor(log: OpenLog, change: Partial<Search>): void {
  log.set({ search: { ...log.state.search, ...change }, isFinding: true, found: null });
  void engine.cancel(log.id, CHANNEL);
  // Where a query is a job on a cluster, it waits for Enter.
  void drain(log, log.can('cheapQueries') ? ['here'] : [], TYPING_PAUSE);
}

export function openFind(log: OpenLog, text = selectedText()): void {
  navigate(log, { tab: 'lines' });
  if (text) searchFor(log, { text, isRegex: false });
  else log.set({ isFinding: true });
  focusFind();
}

export function stepFind(log: OpenLog, direction: Direction): void {
  if (!log.state.search.text) return openFind(log);
  navigate(log, { tab: 'lines' });
  log.set({ isFinding: true });
  enqueue(log, direction);
}

export const countAgain = (log: OpenLog): void => enqueue(log, 'stay');

export function closeFind(log: OpenLog): void {
  queues.delete(log);
  void engine.cancel(log.id, CHANNEL);
  log.set({ isFinding: false, found: null });
  focusResults();
}
