// Counts of the rows at hand that both an aggregate and a shard's digest need.
import { STATUS_CLASSES } from '../../core/api/queries';
import { LEVELS } from '../../core/fields/levels';
import { BIN_COUNT, binOf, binStart, halvesOf } from '../../store/aggregate/duration-bins';
import { EDGES } from '../../store/aggregate/histogram-bars';
import { CLASSES } from '../../store/aggregate/time-axis';
import type { ShardView } from '../log-data';
import type { Workspace } from './workspace';

/** The codes in these columns are below these numbers. */
export const CODES = { flags: 8, status: 10_001, level: LEVELS.length + 1 };

/** By the code in the status column; 0 for a status of no class. */
export const CLASS_OF_STATUS = new Uint8Array(CODES.status);
STATUS_CLASSES.forEach((name, i) =>
  CLASS_OF_STATUS.fill(CLASSES.indexOf(name), (i + 1) * 100 + 1, (i + 2) * 100 + 1),
);

/** Counts each row among the classes of its group. Both addresses are in the workspace. */
export function addClasses(
  workspace: Workspace,
  { columns }: ShardView,
  classOfStatus: number,
  classes: number,
): void {
  const [statuses, levels] = [workspace.valuesOf(columns.status), workspace.valuesOf(columns.level)];
  workspace.call.countClasses(
    classes,
    CLASSES.length,
    classOfStatus,
    workspace.groups,
    statuses,
    levels,
    workspace.count,
  );
}

let barOfBin: Uint8Array | null = null;

function barsByBin(): Uint8Array {
  let bar = 0;
  return new Uint8Array(BIN_COUNT).map((_, bin) => {
    while (binStart(bin) >= EDGES[bar + 1]) bar++;
    return bar;
  });
}

function addDurations(counts: Uint32Array, bars: Uint8Array, durations: Float64Array): void {
  const halves = halvesOf(durations);
  for (let i = 0; i < durations.length; i++) {
    const duration = durations[i];
    if (!(duration >= 0)) continue;
    // An edge may fall inside a bin.
    const bar = bars[binOf(halves[i * 2 + 1])];
    counts[duration < EDGES[bar + 1] ? bar : bar + 1]++;
  }
}

export function addToBars(workspace: Workspace, { columns, longest }: ShardView, counts: Uint32Array): void {
  if (longest < 0) return;
  const at = workspace.valuesOf(columns.duration) / 8;
  addDurations(counts, (barOfBin ??= barsByBin()), workspace.doubles.subarray(at, at + workspace.count));
}
