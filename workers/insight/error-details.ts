// What a list of errors says beyond their patterns: an example of each, and whether it is new.
import type { Example } from '../../core/api/patterns';
import { namesException } from '../../core/fields/pattern';
import { shardIndexOf } from '../../store/shard';
import type { LogData, ShardView } from '../log-data';
import { batchesOf, readRow } from '../rows/row-values';
import type { ReadRow } from '../rows/row-values';
import { ShardText } from '../rows/shard-text';
import { addTo } from './pattern-shapes';
import { ascending } from './statistics';

/** The rows of one group. Its times are infinite if no row has one. */
export interface Tally {
  group: number;
  count: number;
  errors: number;
  first: number;
  last: number;
  /** The id of its earliest row. */
  firstRow: number;
}

const LONGEST_TEXT = 4000;
const LONGEST_SUMMARY = 300;
/** An error within this first share of the entries was there from the start. */
const START = 0.1;
/** An error is new if, spread evenly, it would have begun so late less often than this. */
const CHANCE = 0.01;

function summaryOf({ entry, text }: ReadRow): string {
  const lines = (entry?.message ?? '').slice(0, LONGEST_TEXT).trim().split('\n');
  const request = entry?.path ? [entry.method, entry.path].filter(Boolean).join(' ') : '';
  // The pattern of a trace leaves out what the exception says.
  return lines.find(namesException)?.trim() || request || lines[0] || text.split('\n', 1)[0];
}

export async function examplesAt(data: LogData, ids: Uint32Array): Promise<Example[]> {
  const examples = new Array<Example>(ids.length);
  for (const { shard, rows, places } of batchesOf(data, ids)) {
    const source = await ShardText.open(data, shard);
    source.expect(rows);
    rows.forEach((row, i) => {
      const read = readRow(source, row);
      examples[places[i]] = {
        summary: summaryOf(read).slice(0, LONGEST_SUMMARY),
        text: read.text.slice(0, LONGEST_TEXT),
        file: source.file.source.name,
        line: shard.firstLine + shard.columns.line[row] + 1,
      };
    });
  }
  return examples;
}

/** How many of some numbers in rising order are at most `value`. */
function countUpTo(sorted: Float64Array, value: number): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >> 1;
    if (sorted[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** For each of some times, the share of the shards' timed rows that are earlier. */
function sharesBefore(shards: ShardView[], times: number[]): number[] {
  const sorted = ascending(times);
  const counts = new Float64Array(sorted.length + 1);
  for (const { columns, rows } of shards) {
    const { time } = columns;
    for (let row = 0; row < rows; row++) if (!Number.isNaN(time[row])) counts[countUpTo(sorted, time[row])]++;
  }
  for (let at = 1; at < counts.length; at++) counts[at] += counts[at - 1];
  return times.map((time) => counts[countUpTo(sorted, time) - 1] / counts[sorted.length]);
}

/** Each error is set against the files of its own format, since another program's log may begin earlier. */
export function areNew(data: LogData, shardCount: number, errors: Tally[]): (boolean | null)[] {
  const formatOf = ({ file }: ShardView): string => data.files[file].format.name;
  const byFormat = new Map<string, number[]>();
  errors.forEach(({ first, firstRow }, at) => {
    if (first < Infinity) addTo(byFormat, formatOf(data.shards[shardIndexOf(data.shards, firstRow)]), at);
  });
  const verdicts = errors.map((): boolean | null => null);
  for (const [format, places] of byFormat) {
    const shards = data.shards.slice(0, shardCount).filter((shard) => formatOf(shard) === format);
    sharesBefore(
      shards,
      places.map((at) => errors[at].first),
    ).forEach((share, i) => {
      if (share < START) verdicts[places[i]] = false;
      else if ((1 - share) ** errors[places[i]].count < CHANCE) verdicts[places[i]] = true;
    });
  }
  return verdicts;
}
