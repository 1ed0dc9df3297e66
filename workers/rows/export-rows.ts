import { isOriginal } from '../../core/api/queries';
import { csvCell } from '../../core/text/csv';
import { punctuationOf } from '../../core/text/export-lines';
import { jsonText } from '../../core/text/json-text';
import { FORM_CSV, FORM_JSON, ROW_RESULT, ROW_SIZE } from '../kernel/assembly/layout';
import type { OutputPlan } from '../kernel/outputs';
import type { LogData } from '../log-data';
import { ByteSink } from './byte-sink';
import type { ExportLayout } from './export-layout';
import { headingsAbove } from './headings';
import { plainLineWriter } from './plain-lines';
import { kernelWrites, Rereading } from './rereading';
import { batchesOf } from './row-values';
import { ShardText } from './shard-text';

/** Takes the output for `count` rows from the one at index `first`. `endOf` says where in it each of them ends. `bytes` is only lent. */
type Collector = (bytes: Uint8Array, first: number, count: number, endOf: (i: number) => number) => void;

/** The kernel takes only rows that parsed well, so `parse` is fixed text for it, as is `file`. */
function planOf(layout: ExportLayout, file: string): OutputPlan {
  const spell = layout.as === 'csv' ? csvCell : jsonText;
  const punctuation = punctuationOf(layout.as, layout.headings);
  const fields: OutputPlan['fields'] = [];
  let before = punctuation[0];
  layout.fields.forEach((field, i) => {
    const fixed = field === 'parse' ? 'ok' : field === 'file' ? file : null;
    if (fixed === null) fields.push({ before, field });
    before = (fixed === null ? '' : before + spell(fixed)) + punctuation[i + 1];
  });
  return { form: layout.as === 'csv' ? FORM_CSV : FORM_JSON, fields, end: before };
}

function writeFields(source: ShardText, rows: Uint32Array, layout: ExportLayout, collect: Collector): void {
  const { kernel } = source.data;
  const fields = layout.fields.map((name) => source.data.fieldIn(source.shard.file, name) ?? name);
  const lineOf = plainLineWriter({ ...layout, fields }, source);
  const plan =
    !layout.isSparse && fields.every((name) => kernelWrites(source, name))
      ? planOf({ ...layout, fields }, source.file.source.name)
      : null;
  const rereading = new Rereading(source, rows, plan);
  const { output, outputLimit } = rereading;
  const entries = rereading.entries();
  rereading.run({
    kernel(from, to, first) {
      const stop = kernel.call.writeRows(from, to, output, outputLimit);
      const bytes = kernel.view(output, kernel.call.outputEnd.value - output);
      collect(
        bytes,
        first,
        (stop - from) / ROW_SIZE,
        (i) => entries[(i * ROW_SIZE + ROW_RESULT) >> 2] - output,
      );
      return stop;
    },
    plain(read, i) {
      const line = lineOf(read);
      const bytes = Buffer.from(line);
      collect(bytes, i, 1, () => bytes.length);
      return line;
    },
  });
}

const LINE_END = Buffer.from('\n');

function writeOriginals(source: ShardText, rows: Uint32Array, collect: Collector): void {
  const { offset, length } = source.shard.columns;
  const endOf = (i: number): number => offset[rows[i]] + length[rows[i]];
  source.expect(rows);
  // Rows that follow one another in the file are copied as one. Only the last of them can lack a line end.
  for (let first = 0, last = 0; first < rows.length; first = ++last) {
    while (last + 1 < rows.length && offset[rows[last + 1]] === endOf(last)) last++;
    const start = offset[rows[first]];
    const original = source.bytes(rows[first], endOf(last) - start);
    const bytes = original[original.length - 1] === 10 ? original : Buffer.concat([original, LINE_END]);
    collect(bytes, first, last + 1 - first, (i) => (i === last ? bytes.length : endOf(i) - start));
  }
}

/** Holds a part until it is sorted and has its headers, and is kept for the next unless it has grown large. */
let unordered: Uint8Array = new Uint8Array(0);
const MOST_KEPT = 16 * 2 ** 20;

/**
 * Writes the rows' part of an export, in the order given, to `room` and returns its length. A part that does not fit is
 * returned itself. Buffers are lent because new ones would pile up, on both threads, until the next garbage collection.
 */
export async function exportRows(
  data: LogData,
  ids: Uint32Array,
  layout: ExportLayout,
  room: Uint8Array,
): Promise<number | Uint8Array> {
  await data.prepare(layout.fields);
  const headings = layout.place ? await headingsAbove(data, ids, layout.place) : new Map<number, string[]>();
  const isFinal = headings.size === 0 && ids.every((id, i) => i === 0 || id > ids[i - 1]);
  const part = new ByteSink(room);
  const written = isFinal ? part : new ByteSink(unordered);
  // Where the output of each row that was asked for begins and ends in `written`.
  const spans = new Uint32Array(isFinal ? 0 : ids.length * 2);
  for (const { shard, rows, places } of batchesOf(data, ids)) {
    const source = await ShardText.open(data, shard);
    const collect: Collector = (bytes, first, count, endOf) => {
      for (let i = first; !isFinal && i < first + count; i++) {
        spans[places[i] * 2] = written.length + (i > first ? endOf(i - 1) : 0);
        spans[places[i] * 2 + 1] = written.length + endOf(i);
      }
      written.add(bytes);
    };
    if (isOriginal(layout.as)) writeOriginals(source, rows, collect);
    else writeFields(source, rows, layout, collect);
  }
  for (let i = 0; i < spans.length; i += 2) {
    const row = written.buffer.subarray(spans[i], spans[i + 1]);
    const lines = headings.get(i / 2);
    const end = row[row.length - 2] === 13 ? '\r\n' : '\n';
    if (lines) part.add(Buffer.from(lines.join(end) + end));
    part.add(row);
  }
  if (!isFinal && written.buffer.length <= MOST_KEPT) unordered = written.buffer;
  return part.buffer === room ? part.length : part.buffer.subarray(0, part.length);
}
