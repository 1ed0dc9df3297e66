import type { Summary } from '../../core/api/queries';
import { LEVELS } from '../../core/fields/levels';
import { BIN_COUNT, percentilesOfCounts } from '../../store/aggregate/duration-bins';
import * as L from '../kernel/assembly/layout';
import type { LogData } from '../log-data';
import { DurationTotals } from './duration-totals';
import { visitRows } from './selection';
import type { Selection } from './selection';
import { sumOnto, tally } from './tally';

function mark(seen: Uint8Array, ids: Uint32Array, rows: Uint32Array): void {
  for (let i = 0; i < rows.length; i++) seen[ids[rows[i]]] = 1;
}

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

export function summarize(data: LogData, selection: Selection): Summary {
  const flags = new Uint32Array(8);
  const statuses = new Uint32Array(10_001);
  const levels = new Uint32Array(LEVELS.length + 1);
  const clients = new Uint8Array(data.dictionary('client').size);
  const bins = new Uint32Array(BIN_COUNT);
  const durations = new DurationTotals(1);
  let bytes = 0;
  visitRows(data, selection, ({ columns, has }, rows) => {
    tally(flags, columns.flags, rows);
    if (has & L.HAS_STATUS) tally(statuses, columns.status, rows);
    if (has & L.HAS_LEVEL) tally(levels, columns.level, rows);
    if (has & L.HAS_CLIENT) mark(clients, columns.client, rows);
    if (has & L.HAS_BYTES) bytes = sumOnto(bytes, columns.bytes, rows);
    if (has & L.HAS_DURATION) durations.addRun(0, bins, columns.duration, rows, 0, rows.length);
  });

  const flagged = (flag: number): number =>
    flags.reduce((total, count, bits) => total + (bits & flag ? count : 0), 0);
  const named = (counts: Uint32Array, name: (index: number) => string): Record<string, number> => {
    const byName: Record<string, number> = {};
    for (let code = 1; code < counts.length; code++)
      if (counts[code] > 0) byName[name(code - 1)] = counts[code];
    return byName;
  };
  let distinctClients = 0;
  for (let id = 1; id < clients.length; id++) distinctClients += clients[id];
  const { from, to } = timeSpanOf(data, selection);
  const max = durations.max(0);
  return {
    entries: selection.count - flagged(L.FLAG_UNPARSED),
    errors: flagged(L.FLAG_ERROR),
    repaired: flagged(L.FLAG_REPAIRED),
    unparsed: flagged(L.FLAG_UNPARSED),
    clients: distinctClients,
    bytes,
    from: from <= to ? from : null,
    to: from <= to ? to : null,
    status: named(statuses, String),
    levels: named(levels, (index) => LEVELS[index]),
    duration:
      max >= 0
        ? { avg: durations.average(0), ...percentilesOfCounts(bins, durations.count(0), max), max }
        : null,
  };
}
