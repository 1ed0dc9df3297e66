// Parses the rows that begin in a byte range of a file.
//
// Where the first of them begins, and which directives are in force there, depends on all that came before. A
// worker guesses both, reads past the range to finish its last entry, and reports where it began and ended. The
// loader compares that with the shard before, and asks again with the facts if the guess was wrong. So the rows
// are those of one pass from top to bottom, whatever the size of the shards.
import { isUtf8 } from 'node:buffer';
import { threadId } from 'node:worker_threads';
import { frameRow, isBlank, parseSafely, resume } from '../../formats/entries';
import type { Entry } from '../../formats/entry';
import type { Reader } from '../../formats/format';
import { HAS_BITS } from '../../store/field-bits';
import { fingerprintOf } from '../../store/files/fingerprint';
import { OVERREAD } from '../../store/limits';
import { MAX_ROW_BYTES } from '../../store/shard';
import type { ShardRows } from '../../store/shard';
import { TemplateSet } from '../kernel/template-set';
import type { FileReader, LogData } from '../log-data';
import { LineWindow, TextPending } from './line-window';
import type { Extent } from './line-window';
import { createDictionaries, RowWriter } from './row-writer';
import type { Dictionaries, WrittenRows } from './row-writer';
import { ShardNotes } from './shard-notes';
import type { Noted } from './shard-notes';

export interface ShardRequest {
  file: number;
  from: number;
  /** At most MAX_ROW_BYTES past `from`. */
  to: number;
  /** Whether a row is known to begin at `from`. */
  exact: boolean;
  context: string;
  extent: Extent;
}

export interface ParsedShard extends Omit<WrittenRows, 'rows'> {
  shard: ShardRows;
  /** Where parsing began and ended in the file, the lines between, and the context at the end. */
  from: number;
  to: number;
  lines: number;
  context: string;
  /** Whether the format lets an entry run over several lines. */
  multiline: boolean;
  kernelRows: number;
  notes: Noted;
  /** Whose numbering the values continue. */
  worker: number;
}

let dictionaries: Dictionaries | undefined;

class ShardParser {
  /** Positions below count from here in the file, and from `text` in the kernel's memory. */
  private readonly start: number;
  private readonly text: number;
  private readonly limit: number;
  /** The kernel takes only lines that begin before this, and so end within its text. */
  private readonly kernelLimit: number;
  private readonly encoding: ShardRows['text'];
  private readonly templates: TemplateSet;
  private readonly writer: RowWriter;
  private readonly window: LineWindow;
  private readonly contexts: ShardRows['contexts'];
  private readonly reader: Reader;
  private readonly notes: ShardNotes;
  private at = 0;
  private line = 0;
  private kernelRows = 0;
  private mayGoOn = false;

  constructor(
    private readonly data: LogData,
    private readonly reading: FileReader,
    private readonly request: ShardRequest,
  ) {
    const { kernel, io } = data;
    const file = data.files[request.file];
    this.start = request.exact ? request.from : request.from - 1;
    this.limit = request.to - this.start;
    const length = Math.min(request.extent.size - this.start, this.limit + OVERREAD);

    dictionaries ??= createDictionaries(kernel);
    this.reader = reading.reader;
    this.notes = new ShardNotes(file.format);
    reading.moveTo(this.start);
    kernel.reset(reading.clock.environment.zone);
    this.templates = new TemplateSet(kernel);
    this.text = kernel.allocateText(length);
    io.read(file.source, this.start, kernel.view(this.text, length));
    const survey = kernel.call.survey(this.text, this.text + length);
    this.writer = new RowWriter(kernel, this.text, (survey & 0x7fffffff) + 2, dictionaries);

    const bytes = kernel.view(this.text, length);
    const whole = bytes.lastIndexOf(10) + 1;
    this.kernelLimit =
      data.useKernel && reading.clock.isSteady(this.start, request.to) ? Math.min(this.limit, whole) : 0;
    this.encoding =
      survey >= 0
        ? 'ascii'
        : isUtf8(bytes.subarray(request.exact ? 0 : bytes.indexOf(10) + 1, whole))
          ? 'utf-8'
          : 'mixed';
    kernel.call.trustUtf8(this.encoding !== 'mixed');
    this.window = new LineWindow(bytes, this.start, request.extent, file, io);
    this.contexts = [{ row: 0, context: request.context }];
    resume(this.reader, request.context);
  }

  parse(): ParsedShard {
    const { start, writer, window, request } = this;
    if (!request.exact) this.guessFirstRow();
    const from = this.at;
    while (this.at < this.limit) {
      const tookBack = this.templates.known.size > 0 && this.runKernel();
      if (this.at < this.limit) this.readPlainly(!tookBack);
    }

    const last = writer.count - 1;
    const size =
      last < 0 ? 0 : writer.columns.offset[last] + Math.min(writer.columns.length[last], MAX_ROW_BYTES);
    // The last entry may end past the text that was surveyed.
    const tail = window.bytes.subarray(Math.max(from, Math.min(size, this.kernelLimit) - 4), size);
    const text =
      this.encoding === 'mixed' || tail.every((byte) => byte < 128)
        ? this.encoding
        : textKind(window.bytes.subarray(from, size));
    const fingerprint = fingerprintOf(size, (at, length) => window.bytes.subarray(at, at + length));
    // Finishing may move the kernel's memory, in which the columns lie.
    const notes = this.notes.finish(writer.columns.duration.subarray(0, writer.count));
    const { rows, values, names } = writer.finish();
    return {
      shard: {
        ...rows,
        file: request.file,
        start,
        size,
        fingerprint,
        contexts: this.contexts,
        text,
        noisy: window.noisy,
      },
      values,
      names,
      from: start + from,
      to: start + this.at,
      lines: this.line,
      context: this.reader.context ?? '',
      kernelRows: this.kernelRows,
      multiline: this.mayGoOn || (this.reader.continues !== undefined && !this.reader.templatesEndEntries),
      notes,
      worker: threadId,
    };
  }

  private guessFirstRow(): void {
    this.at = this.window.bytes.indexOf(10) + 1 || this.limit;
    if (!this.reader.continues) return;
    for (
      let at = this.at, line;
      at < this.limit + OVERREAD && (line = this.window.lineAt(at));
      at = line.end
    ) {
      if (isBlank(line.text)) continue;
      if (!this.reader.continues(line.text, [])) return;
      this.at = line.end;
    }
  }

  /** True if it leaves its last row to be read again, since the lines after it may belong to it. */
  private runKernel(): boolean {
    const { writer, text } = this;
    const { call } = this.data.kernel;
    this.at = call.indexLines(text + this.at, text + this.kernelLimit, writer.count, this.line) - text;
    let added = call.rowCount.value - writer.count;
    const takeBack = added > 0 && this.reader.continues !== undefined && !this.reader.templatesEndEntries;
    if (takeBack) {
      this.at = writer.columns.offset[writer.count + --added];
      call.forgetLastRow();
    }
    writer.count += added;
    this.line += added;
    this.kernelRows += added;
    if (added > 0) this.mayGoOn = false;
    return takeBack;
  }

  private readPlainly(teach: boolean): void {
    const { at, window, writer, reader } = this;
    // A file that was truncated under its writer begins with NULs, perhaps gigabytes of them.
    while (this.at < this.limit && window.bytes[this.at] === 0) this.at++;
    if (this.at > at) return;

    const first = window.lineAt(at);
    if (!first) {
      this.at = window.endOfLongLine(at);
      return writer.add(null, at, this.at - at, this.line++);
    }
    const ends: number[] = [];
    const lineAt = (index: number): string | undefined => {
      const line = index === 0 ? first : window.lineAt(ends[index - 1]);
      if (!line || line.end - at > MAX_ROW_BYTES) return undefined;
      ends[index] = line.end;
      return line.text;
    };
    this.reading.moveTo(this.start + at);
    const row = frameRow(reader, lineAt, 0);
    const lines = row?.to ?? 1;
    this.at = ends[lines - 1];
    if (row) {
      const isWhole = reader.isWhole?.(first.text) ?? !reader.continues;
      const entry = row.orphan ? null : parseSafely(reader, row.text);
      this.notes.add(entry, row.text, writer.count, this.line);
      writer.add(entry, at, this.at - at, this.line);
      this.mayGoOn = !isWhole;
      if (entry && teach && lines === 1 && at < this.kernelLimit) this.teach(row.text, entry, at);
    } else this.noteContext();
    this.line += lines;
  }

  private teach(line: string, entry: Entry, at: number): void {
    this.templates.learn(this.reader, line, entry, this.text + at, (_, { steps }) => {
      for (const { field } of steps)
        if (field !== undefined && !HAS_BITS.has(field)) this.writer.noteColumn(field);
      return true;
    });
  }

  private noteContext(): void {
    const context = this.reader.context ?? '';
    if (context === this.contexts[this.contexts.length - 1].context) return;
    this.contexts.push({ row: this.writer.count, context });
    this.templates.clear();
  }
}

const textKind = (bytes: Buffer): ShardRows['text'] => (isUtf8(bytes) ? 'utf-8' : 'mixed');

/** Null if the last entry runs into text that has not arrived yet. */
export async function parseShard(data: LogData, request: ShardRequest): Promise<ParsedShard | null> {
  const reading = await data.reader(request.file);
  try {
    return new ShardParser(data, reading, request).parse();
  } catch (error) {
    if (error instanceof TextPending) return null;
    throw error;
  }
}
