import type { Summary } from '../../core/api/queries';
import { LEVELS } from '../../core/fields/levels';
import { countTo } from '../../store/shard';
import * as L from '../kernel/assembly/layout';
import type { LogData, ShardView } from '../log-data';
import { addCounts, packCounts } from './aggregate';
import type { Declaration } from './aggregate';
import { sectionOf } from './digest';
import { GroupTotals } from './group-totals';
import { CODES } from './row-counts';
import { selectedRows } from './selection';
import type { Selection } from './selection';
import { Tally } from './tally';

function widen(span: { from: number; to: number }, times: Float64Array, rows: Uint32Array): void {
  let { from, to } = span;
  for (let i = 0; i < rows.length; i++) {
    const time = times[rows[i]];
    if (time < from) from = time;
    if (time > to) to = time;
  }
  Object.assign(span, { from, to });
}

/** The earliest and latest time in a selection; infinite if it has none. Few shards can hold either. */
export function timeSpanOf(data: LogData, selection: Selection): { from: number; to: number } {
  const span = { from: Infinity, to: -Infinity };
  const shards = data.shards.slice(0, selection.shards).filter(({ from, to }) => from <= to);
  const visit = (shard: ShardView): void => {
    const rows = selectedRows(selection, shard);
    if (rows.length === shard.rows) widen(span, Float64Array.of(shard.from, shard.to), countTo(2));
    else if (rows.length > 0) widen(span, shard.columns.time, rows);
  };
  for (const shard of shards.sort((a, b) => a.from - b.from)) if (shard.from < span.from) visit(shard);
  for (const shard of shards.sort((a, b) => b.to - a.to)) if (shard.to > span.to) visit(shard);
  return span;
}

function named(counts: Uint32Array, name: (index: number) => string): Record<string, number> {
  const byName: Record<string, number> = {};
  for (let code = 1; code < counts.length; code++)
    if (counts[code] > 0) byName[name(code - 1)] = counts[code];
  return byName;
}

/** Clients are counted as groups are, which shares the work with their facet. */
export const summary: Declaration<null, Omit<Summary, 'clients'>> =
  async ({ data, selection }) =>
  (workspace) => {
    const tallies = [CODES.flags, CODES.status, CODES.level].map((size) => new Tally(workspace, size));
    const [flags, statuses, levels] = tallies;
    const totals = new GroupTotals(workspace, { bytes: true, durations: true, binned: 1 });
    totals.reserve(1);
    const flagged = (flag: number): number =>
      flags.counts().reduce((total, count, bits) => total + (bits & flag ? count : 0), 0);
    return {
      takesUnparsed: true,
      hasMaximum: true,
      add(shard, rows) {
        const { columns, has } = shard;
        flags.add(columns.flags);
        if (has & L.HAS_STATUS) statuses.add(columns.status);
        if (has & L.HAS_LEVEL) levels.add(columns.level);
        if (!(has & (L.HAS_BYTES | L.HAS_DURATION))) return;
        workspace.wordsAt(workspace.groups, rows.length).fill(0);
        totals.add(shard);
      },
      part: () => [...tallies.map((tally) => packCounts(tally.counts())), ...totals.part(countTo(1))],
      addWhole(shard) {
        (['flags', 'status', 'level'] as const).forEach((name, at) =>
          addCounts(tallies[at].counts(), sectionOf(shard, name)),
        );
        totals.addWhole(0, sectionOf(shard, 'record'), sectionOf(shard, 'bins'));
        return true;
      },
      merge(part, sign) {
        tallies.forEach((tally, at) => addCounts(tally.counts(), part[at], sign));
        totals.merge(countTo(1), part.slice(tallies.length), sign);
      },
      result() {
        const { from, to } = timeSpanOf(data, selection);
        const durations = totals.durations(0);
        return {
          entries: selection.count - flagged(L.FLAG_UNPARSED),
          errors: flagged(L.FLAG_ERROR),
          repaired: flagged(L.FLAG_REPAIRED),
          unparsed: flagged(L.FLAG_UNPARSED),
          bytes: totals.bytes(0),
          from: from <= to ? from : null,
          to: from <= to ? to : null,
          status: named(statuses.counts(), String),
          levels: named(levels.counts(), (index) => LEVELS[index]),
          duration: durations && { ...durations, max: totals.max(0) },
        };
      },
    };
  };
