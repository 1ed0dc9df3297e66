// The header lines of an export of original lines. A row is read under its reader's context, so wherever that
// differs from the row before, the export needs lines that bring a reader to the same context.
import { linesOf } from '../../formats/clean-lines';
import { isBlank, resume } from '../../formats/entries';
import type { HeadingPlace, Reader } from '../../formats/format';
import { FIRST_LOOK } from '../../store/limits';
import { shardIndexOf } from '../../store/shard';
import { FLAG_REPAIRED, FLAG_UNPARSED } from '../kernel/assembly/layout';
import type { LogData, ShardView } from '../log-data';
import { contextOf, ShardText } from './shard-text';

/** Where some rows stand in an export. */
export interface ExportPlace extends Pick<HeadingPlace, 'isMixed'> {
  /** The id of the row before them; null at the top. */
  after: number | null;
}

/** The header that a row needs. Rows whose headers have the same `key` can share one. */
interface Need {
  key: string;
  lines: string[];
  spell(place: Pick<HeadingPlace, 'above' | 'original'>): string[];
}

const NO_NEED: Need = { key: '', lines: [], spell: () => [] };

function needOf(reader: Reader, context: string, isRepaired: boolean, isMixed: boolean): Need {
  const spell: Need['spell'] = (place) => {
    resume(reader, context);
    return reader.heading?.({ ...place, isRepaired, isMixed }) ?? [];
  };
  const lines = spell({ above: [], original: null });
  return { key: lines.join('\n'), lines, spell };
}

/** The lines above the first row of the shard's file as they were written, if they alone give the context. */
async function originalLines(data: LogData, shard: ShardView, context: string): Promise<string[] | null> {
  const first = data.shards.find(({ file }) => file === shard.file) as ShardView;
  const size = first.start + first.columns.offset[0];
  if (size > FIRST_LOOK || contextOf(first, 0) !== context) return null;
  // A followed file may have lost its top, and the header can be spelt without it.
  const source = await ShardText.open(data, first).catch(() => null);
  if (!source) return null;
  const { file, reading } = source;
  const lines = linesOf(data.io.bytes(file.source, 0, size), false, file.guessEncoding);
  resume(reading.reader, '');
  const directives = lines.filter((line) => !isBlank(line) && reading.reader.directive?.(line));
  return directives.length > 0 && reading.reader.context === context ? directives : null;
}

/** The lines to write above rows, by the rows' places among `ids`. Most rows have none. */
export async function headingsAbove(
  data: LogData,
  ids: Uint32Array,
  { after, isMixed }: ExportPlace,
): Promise<Map<number, string[]>> {
  const headings = new Map<number, string[]>();
  const needs = new Map<number, Map<string, Need>[]>();
  let above = NO_NEED;
  for (let at = after === null ? 0 : -1; at < ids.length; at++) {
    const id = at < 0 ? (after as number) : ids[at];
    const shard = data.shards[shardIndexOf(data.shards, id)];
    const row = id - shard.firstRow;
    const context = contextOf(shard, row);
    const repaired = shard.columns.flags[row] & FLAG_REPAIRED ? 1 : 0;
    if (!needs.has(shard.file)) needs.set(shard.file, [new Map(), new Map()]);
    const known = (needs.get(shard.file) as Map<string, Need>[])[repaired];
    if (!known.has(context))
      known.set(context, needOf((await data.reader(shard.file)).reader, context, repaired > 0, isMixed));
    let need = known.get(context) as Need;
    if (shard.columns.flags[row] & FLAG_UNPARSED && (await isTitle(data, shard, row))) need = NO_NEED;
    if (at >= 0 && need.key !== above.key && need.key !== '') {
      const isTop = at === 0 && after === null;
      const original = isTop ? await originalLines(data, shard, context) : null;
      headings.set(at, need.spell({ above: above.lines, original }));
    }
    above = need;
  }
  return headings;
}

/** A title stays above the header, where it is no row of the table. */
async function isTitle(data: LogData, shard: ShardView, row: number): Promise<boolean> {
  const { titles } = (await data.reader(shard.file)).reader;
  if (!titles?.length) return false;
  return titles.includes((await ShardText.open(data, shard)).text(row));
}
