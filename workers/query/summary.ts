import type { Summary } from '../../core/api/queries';
import { LEVELS } from '../../core/fields/levels';
import * as L from '../kernel/assembly/layout';
import type { LogData } from '../log-data';
import { GroupTotals } from './group-totals';
import { visitRows } from './selection';
import type { Selection } from './selection';
import { Tally } from './tally';
import { Workspace } from './workspace';

function widen(span: { from: number; to: number }, times: Float64Array, rows: Uint32Array): void {
  let { from, to } = span;
  for (let i = 0; i < rows.length; i++) {
    const time = times[rows[i]];
    if (time < from) from = time;
    if (time > to) to = time;
  }
  Object.assign(span, { from, to });
}

/** The earliest and latest time in a selection; infinite if it has none. */
export function timeSpanOf(data: LogData, selection: Selection): { from: number; to: number } {
  const span = { from: Infinity, to: -Infinity };
  // One row of each shard narrows down which shards can hold either end.
  visitRows(data, selection, ({ columns }, rows) => widen(span, columns.time, rows.subarray(0, 1)));
  visitRows(data, selection, (shard, rows) => {
    if (shard.from < span.from || shard.to > span.to) widen(span, shard.columns.time, rows);
  });
  return span;
}

function summaryIn(workspace: Workspace, data: LogData, selection: Selection): Summary {
  const flags = new Tally(workspace, 8);
  const statuses = new Tally(workspace, 10_001);
  const levels = new Tally(workspace, LEVELS.length + 1);
  const clients = new Tally(workspace, data.dictionary('client').size);
  const totals = new GroupTotals(workspace, { bytes: true, durations: true, binned: 1 });
  totals.reserve(1);
  visitRows(data, selection, (shard, rows) => {
    const { columns, has } = shard;
    workspace.select(shard, rows);
    flags.add(columns.flags);
    if (has & L.HAS_STATUS) statuses.add(columns.status);
    if (has & L.HAS_LEVEL) levels.add(columns.level);
    if (has & L.HAS_CLIENT) clients.add(columns.client);
    if (!(has & (L.HAS_BYTES | L.HAS_DURATION))) return;
    workspace.wordsAt(workspace.groups, rows.length).fill(0);
    totals.add(shard);
  });

  const flagged = (flag: number): number =>
    flags.counts().reduce((total, count, bits) => total + (bits & flag ? count : 0), 0);
  const named = (counts: Uint32Array, name: (index: number) => string): Record<string, number> => {
    const byName: Record<string, number> = {};
    for (let code = 1; code < counts.length; code++)
      if (counts[code] > 0) byName[name(code - 1)] = counts[code];
    return byName;
  };
  const { from, to } = timeSpanOf(data, selection);
  const durations = totals.durations(0);
  return {
    entries: selection.count - flagged(L.FLAG_UNPARSED),
    errors: flagged(L.FLAG_ERROR),
    repaired: flagged(L.FLAG_REPAIRED),
    unparsed: flagged(L.FLAG_UNPARSED),
    clients: clients.distinct(),
    bytes: totals.bytes(0),
    from: from <= to ? from : null,
    to: from <= to ? to : null,
    status: named(statuses.counts(), String),
    levels: named(levels.counts(), (index) => LEVELS[index]),
    duration: durations && { ...durations, max: totals.max(0) },
  };
}

export const summarize = (data: LogData, selection: Selection): Summary =>
  Workspace.use(data, (workspace) => summaryIn(workspace, data, selection));
