import type { LabelledLine } from '../../core/api/parts';
import type { FormatChoice } from '../../formats/choice';
import { linesOf } from '../../formats/clean-lines';
import { environmentOf } from '../../formats/file-clock';
import { labelParts } from '../../formats/parts/label';
import type { LogData, ShardView } from '../log-data';
import { batchesOf, readRow } from './row-values';
import { ShardText } from './shard-text';

const LONGEST_HEADER = 65_536;

/** The lines between a row and the one before it in its file. */
function linesAbove(data: LogData, shard: ShardView, row: number): string[] {
  const { source, guessEncoding } = data.files[shard.file];
  const earlier =
    row > 0 ? shard : data.shards.filter(({ file }, at) => at < shard.index && file === shard.file).at(-1);
  const last = row > 0 ? row - 1 : (earlier?.rows ?? 0) - 1;
  const end = shard.start + shard.columns.offset[row];
  const gap = earlier ? earlier.start + earlier.columns.offset[last] + earlier.columns.length[last] : 0;
  const start = Math.max(gap, end - LONGEST_HEADER);
  return start < end ? linesOf(data.io.bytes(source, start, end - start), true, guessEncoding) : [];
}

/** A header stands above the file's first row, or where the reader's context last changed. */
function headerLines(data: LogData, shard: ShardView, row: number): string[] {
  const ofFile = data.shards.filter(({ file }, at) => at <= shard.index && file === shard.file);
  let latest = { shard: ofFile[0], row: 0, context: ofFile[0].contexts[0]?.context };
  for (const each of ofFile) {
    for (const change of each.contexts) {
      const isBefore = change.row < each.rows && (each !== shard || change.row <= row);
      if (isBefore && change.context !== latest.context) latest = { shard: each, ...change };
    }
  }
  return linesAbove(data, latest.shard, latest.row);
}

/** The patterns of the user's format file, if the file is read by such. */
function patternsOf({ name, settings }: FormatChoice): string[] | undefined {
  if (!name.startsWith('format-file')) return undefined;
  const { pattern } = settings as { pattern?: (string | { match: string })[] };
  return pattern?.map((each) => (typeof each === 'string' ? each : each.match));
}

/** The text of some rows, cut into labelled parts. */
export async function labelRows(data: LogData, ids: Uint32Array): Promise<LabelledLine[]> {
  const result = new Array<LabelledLine>(ids.length);
  for (const { shard, rows, places } of batchesOf(data, ids)) {
    const source = await ShardText.open(data, shard);
    const { format } = source.file;
    rows.forEach((row, i) => {
      const { text, entry } = readRow(source, row);
      const labelled = labelParts(text, entry, {
        clock: environmentOf(source.file),
        unit: format.durationUnit,
        above: headerLines(data, shard, row),
        patterns: patternsOf(format),
      });
      result[places[i]] = { line: shard.firstLine + shard.columns.line[row] + 1, ...labelled };
    });
  }
  return result;
}
