import type { ReadOptions } from '../../core/api/options';
import { offsetName } from '../../core/time/zone';
import type { FormatChoice } from '../../formats/choice';
import { chooseFormat } from '../../formats/choose';
import { linesOf } from '../../formats/clean-lines';
import { createReader } from '../../formats/create-reader';
import { frameRows, parseSafely } from '../../formats/entries';
import { environmentOf } from '../../formats/file-clock';
import type { FileClock } from '../../formats/file-clock';
import type { SourceReader } from '../../store/files/source';
import { FIRST_LOOK, LONGEST_LOOK } from '../../store/limits';
import type { FileText } from '../log-data';

export interface Detection {
  format: FormatChoice;
  /** The zone of the first entry with a time; null if the first lines have none, or it was not asked for. */
  zone: string | null;
}

/** Lent to each file in turn. One for each of thousands would keep the garbage collector busy. */
const firstBytes = Buffer.allocUnsafe(FIRST_LOOK);

/** Where the text begins, after any NULs. */
function textStart(io: SourceReader, { source }: FileText, size: number): number {
  for (let at = 0, length = 512; at < size; at += length, length = LONGEST_LOOK) {
    const block = io.bytes(source, at, Math.min(length, size - at));
    if (!block.equals(Buffer.alloc(block.length))) return at + block.findIndex((byte) => byte !== 0);
  }
  return size;
}

export async function firstZone(
  file: FileClock,
  format: FormatChoice,
  lines: string[],
): Promise<string | null> {
  const reader = await createReader(format, environmentOf(file));
  for (const row of frameRows(reader, lines.slice(0, 2000))) {
    const entry = row.orphan ? null : parseSafely(reader, row.text);
    if (entry?.time != null) return entry.offset === null ? file.logZone : offsetName(entry.offset);
  }
  return null;
}

const PLACES = 8;

/** Whole lines from places spread over the rest of a file. */
function linesFurtherDown(io: SourceReader, file: FileText, from: number, size: number): string[] {
  const step = Math.ceil((size - from) / PLACES);
  return Array.from({ length: PLACES }, (_, place) => {
    const at = Math.min(from + place * step, size);
    const bytes = io.bytes(file.source, at, Math.min(FIRST_LOOK / PLACES, step, size - at));
    return linesOf(bytes, false, file.guessEncoding).slice(1);
  }).flat();
}

export async function detectFile(
  io: SourceReader,
  file: FileText,
  size: number,
  options: ReadOptions,
  /** False where more text may be on its way, so that only the top is the same every time. */
  isWhole: boolean,
  needsZone: boolean,
): Promise<Detection> {
  const top = firstBytes.subarray(0, Math.min(FIRST_LOOK, size));
  io.read(file.source, 0, top);
  const start = top[0] === 0 ? textStart(io, file, size) : 0;
  const look = (length: number): string[] =>
    linesOf(
      start === 0 && length === FIRST_LOOK
        ? top
        : io.bytes(file.source, start, Math.min(length, size - start)),
      size - start <= length,
      file.guessEncoding,
    );
  let lines = look(FIRST_LOOK);
  let format = await chooseFormat(lines, options);
  if ((format.name === 'plain' || lines.length < 5) && size - start > FIRST_LOOK) {
    lines = look(LONGEST_LOOK);
    format = await chooseFormat(lines, options);
  }
  if (format.name === 'plain' && isWhole && size - start > LONGEST_LOOK) {
    const further = linesFurtherDown(io, file, start + LONGEST_LOOK, size);
    const found = await chooseFormat(further, options);
    if (found.name !== 'plain') [lines, format] = [further, found];
  }
  return { format, zone: needsZone ? await firstZone(file, format, lines) : null };
}
