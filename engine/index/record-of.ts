import { resolve } from 'node:path';
import { columnBytes } from '../../store/shard';
import { Remark } from '../input/input';
import { isReadInPlace } from '../input/origin';
import { placeOf } from '../load/file-progress';
import { NAME } from './entry';
import type { Entry, IndexContext } from './entry';
import type { AddedValues, FileRecord, StoredText } from './records';
import { Segments } from './segments';

/** Null for a file whose reading depended on another file, or on a fault that may pass. */
export function recordOf(
  { file, old, inputs, problems }: Entry,
  context: IndexContext,
  segments: Segments,
  ownValues: AddedValues[],
): FileRecord | null {
  const {
    loader,
    store,
    inputs: { repeats },
  } = context;
  const read = loader.files.filter(({ input }) => inputs.includes(input));
  const origin = read[0]?.input.origin;
  const isDoubtful = problems.some(
    ({ code, message }) => code !== 'input' || message.startsWith('Cannot read'),
  );
  if (!origin || !file.times || isDoubtful || read.some(({ failed }) => failed)) return null;
  const isInPlace = isReadInPlace(origin);
  if (!isInPlace && (repeats.repeating.has(file) || (context.follow && origin.encoding))) return null;

  const values = new Map<string, AddedValues[]>();
  const texts: StoredText[] = [];
  for (const progress of read) {
    const { input, index, learning } = progress;
    const shards: StoredText['shards'] = [];
    for (const at of learning.shards) {
      const { page, ...shard } = store.shards[at];
      const columns = page && segments.stretchOf(page, columnBytes(shard.rows, shard.has));
      if (!columns) return null;
      values.set(
        columns.segment,
        columns.segment === segments.name ? ownValues : (old?.values.get(columns.segment) ?? []),
      );
      shards.push({
        shard: Object.assign(shard, { buffer: null }),
        names: store.shardNames[at],
        columns,
      });
    }
    const { size } = input.extent();
    texts.push({
      suffix: input.source.name.slice(file.path.length),
      size,
      modified: input.modified,
      encoding: input.encoding,
      certain: input.certain(),
      head: isInPlace ? undefined : repeats.heads.get(input),
      format: store.files[index].format,
      lessons: learning.lessons,
      ...placeOf(progress),
      shards,
    });
  }
  const warnings = problems.map((problem) => ({
    message: problem.message.replaceAll(file.path, NAME),
    isRemark: problem instanceof Remark,
  }));
  return {
    path: resolve(file.path),
    size: file.size ?? 0,
    times: file.times,
    origin,
    isInPlace,
    texts,
    problems: isInPlace ? [] : warnings,
    values,
  };
}
