// What a whole shard gives the usual aggregates, worked out once as it is read. An aggregate takes that in place of the
// rows where a filter keeps them all, and takes off the others where it keeps most.
import { binStart } from '../../store/aggregate/duration-bins';
import { BAR_COUNT } from '../../store/aggregate/histogram-bars';
import { CLASSES } from '../../store/aggregate/time-axis';
import { countTo, viewColumns } from '../../store/shard';
import type { ShardRows } from '../../store/shard';
import { TIMED } from '../kernel/assembly/totals-layout';
import type { LogData, ShardView } from '../log-data';
import { packCounts } from './aggregate';
import { GroupTotals } from './group-totals';
import { addClasses, addToBars, CLASS_OF_STATUS, CODES } from './row-counts';
import { Tally } from './tally';
import { Workspace } from './workspace';

const LEAST_ROWS = 32;
const SECTIONS = ['record', 'bins', 'flags', 'status', 'level', 'classes', 'bars'] as const;

/** Sums of whole numbers stay exact below this, in any order and with any taken off. */
const MOST_EXACT = 2 ** 44;

export function digestOf(data: LogData, rows: ShardRows): Uint32Array | null {
  if (rows.rows < LEAST_ROWS) return null;
  const shard = {
    ...rows,
    columns: viewColumns(rows.buffer, 0, rows.rows, rows.has),
  } as unknown as ShardView;
  const sectionsIn = (workspace: Workspace): Uint32Array[] | null => {
    const totals = new GroupTotals(workspace, { bytes: true, durations: true, binned: 1 });
    totals.reserve(1);
    const tallies = (['flags', 'status', 'level'] as const).map(
      (name) => [name, new Tally(workspace, CODES[name])] as const,
    );
    const [classOfStatus, classes] = [workspace.place(CLASS_OF_STATUS), workspace.zeros(CLASSES.length * 4)];
    const bars = new Uint32Array(BAR_COUNT);
    workspace.select(shard, countTo(shard.rows));
    workspace.wordsAt(workspace.groups, shard.rows).fill(0);
    totals.add(shard);
    if (
      !Number.isInteger(totals.bytes(0)) ||
      Math.max(totals.bytes(0), shard.longest * shard.rows) > MOST_EXACT
    )
      return null;
    for (const [name, tally] of tallies) tally.add(shard.columns[name]);
    addClasses(workspace, shard, classOfStatus, classes);
    addToBars(workspace, shard, bars);
    const counts = [
      ...tallies.map(([, tally]) => tally.counts()),
      workspace.wordsAt(classes, CLASSES.length),
      bars,
    ];
    return [...(totals.part(countTo(1)) as Uint32Array[]), ...counts.map(packCounts)];
  };
  const sections = Workspace.use(data, sectionsIn, [shard]);
  if (!sections) return null;
  // It begins with where each section starts, and where the last ends.
  const digest = new Uint32Array(sections.reduce((sum, { length }) => sum + length, SECTIONS.length + 1));
  digest[0] = SECTIONS.length + 1;
  sections.forEach((section, at) => {
    digest.set(section, digest[at]);
    digest[at + 1] = digest[at] + section.length;
  });
  return digest;
}

/** `record` and `bins` are a part of `GroupTotals`, and the others packed counts. */
export function sectionOf({ digest }: ShardView, name: (typeof SECTIONS)[number]): Uint32Array {
  const [words, at] = [digest as Uint32Array, SECTIONS.indexOf(name)];
  return words.subarray(words[at], words[at + 1]);
}

/** No row of the shard has a shorter duration. */
export function leastDuration(shard: ShardView): number {
  const isKnown = shard.digest && sectionOf(shard, 'record')[TIMED / 4] === shard.rows;
  return isKnown ? binStart(sectionOf(shard, 'bins')[0]) : -Infinity;
}
