// Parses the rows that begin in a byte range of a file.
//
// Where the first of them begins, and which directives are in force there, depends on all that came before. A
// worker guesses both, reads past the range to finish its last entry, and reports where it began and ended. The
// loader compares that with the shard before, and asks again with the facts if the guess was wrong. So the rows
// are those of one pass from top to bottom, whatever the size of the shards.
import { isAscii, isUtf8 } from 'node:buffer';
import { threadId } from 'node:worker_threads';
import { frameRow, isBlank, parseSafely, resume } from '../../formats/entries';
import type { Entry } from '../../formats/entry';
import type { Reader } from '../../formats/format';
import { fingerprintOf } from '../../store/files/fingerprint';
import { OVERREAD } from '../../store/limits';
import { MAX_ROW_BYTES } from '../../store/shard';
import type { ShardRows } from '../../store/shard';
import type { TemplateSet } from '../kernel/template-set';
import { readerOfFile } from '../log-data';
import type { FileReader, LogData, LogFile } from '../log-data';
import { digestOf } from '../query/digest';
import { KernelRows } from './kernel-rows';
import { LineWindow, TextPending } from './line-window';
import type { Extent, Line } from './line-window';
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
  /** The buffer of a shard that has gone to disk. Shared memory is freed too late to take new for each. */
  room?: SharedArrayBuffer;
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

const MOST_TAUGHT_LINES = 200;

let dictionaries: Dictionaries | undefined;

class ShardParser {
  /** Positions below count from here in the file, and from `text` in the kernel's memory. */
  private readonly start: number;
  private readonly text: number;
  private readonly limit: number;
  /** The kernel takes only lines that begin before this, and so end within its text. */
  private readonly kernelLimit: number;
  private readonly encoding: ShardRows['text'];
  private readonly kernelRows: KernelRows;
  private readonly writer: RowWriter;
  private readonly window: LineWindow;
  private readonly contexts: ShardRows['contexts'];
  private readonly reader: Reader;
  private readonly notes: ShardNotes;
  private at = 0;
  private line = 0;
  private templates!: TemplateSet;
  private mayGoOn = false;

  constructor(
    private readonly data: LogData,
    private readonly file: LogFile,
    private readonly reading: FileReader,
    private readonly request: ShardRequest,
  ) {
    const { kernel, io } = data;
    this.start = request.exact ? request.from : request.from - 1;
    this.limit = request.to - this.start;
    const length = Math.min(request.extent.size - this.start, this.limit + OVERREAD);

    dictionaries ??= createDictionaries(kernel);
    this.reader = reading.reader;
    this.notes = new ShardNotes(file.format);
    reading.moveTo(this.start);
    kernel.reset(reading.clock.environment.zone);
    this.text = kernel.allocateText(length);
    io.read(file.source, this.start, kernel.view(this.text, length));
    const survey = kernel.call.survey(this.text, this.text + length);
    this.writer = new RowWriter(kernel, this.text, (survey & 0x7fffffff) + 2, dictionaries);

    const bytes = kernel.view(this.text, length);
    const whole = bytes.lastIndexOf(10) + 1;
    this.kernelLimit = data.useKernel ? Math.min(this.limit, whole) : 0;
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
    const lineAt = (address: number): string => this.window.lineAt(address - this.text)?.text ?? '';
    this.kernelRows = new KernelRows(kernel, this.writer, this.notes, lineAt);
    kernel.templates.beginTask(this.kernelRows);
    kernel.templates.setClock(reading.clock);
    this.openTemplates();
  }

  parse(): ParsedShard {
    const { start, writer, window, request } = this;
    if (!request.exact) this.guessFirstRow();
    const from = this.at;
    while (this.at < this.limit) {
      if (this.templates.size > 0) this.runKernel();
      if (this.at < this.limit) this.readPlainly();
    }

    const last = writer.count - 1;
    const size =
      last < 0 ? 0 : writer.columns.offset[last] + Math.min(writer.columns.length[last], MAX_ROW_BYTES);
    // The last entry may end past the text that was surveyed.
    const tail = window.bytes.subarray(Math.max(from, Math.min(size, this.kernelLimit) - 4), size);
    const text =
      this.encoding === 'mixed' || isAscii(tail)
        ? this.encoding
        : textKind(window.bytes.subarray(from, size));
    const fingerprint = fingerprintOf(size, (at, length) => window.bytes.subarray(at, at + length));
    const kernelRows = this.kernelRows.finish();
    // Finishing may move the kernel's memory, in which the columns lie.
    const notes = this.notes.finish(writer.columns.duration.subarray(0, writer.count));
    const leadingLines = this.countFromFirstRow();
    const { rows, values, names } = writer.finish(request.room);
    return {
      shard: {
        file: request.file,
        start,
        size,
        fingerprint,
        contexts: this.contexts,
        text,
        leadingLines,
        noisy: window.noisy,
        digest: null,
        ...rows,
      },
      values,
      names,
      from: start + from,
      to: start + this.at,
      lines: this.line,
      context: this.reader.context ?? '',
      kernelRows,
      multiline: this.mayGoOn || this.entriesGoOn,
      notes,
      worker: threadId,
    };
  }

  /** A header alone then leaves no gap in the lines, and the shard needs no column of them. */
  private countFromFirstRow(): number {
    const { count, columns } = this.writer;
    const { line } = columns;
    const leading = count > 0 ? line[0] : 0;
    if (leading > 0) for (let row = 0; row < count; row++) line[row] -= leading;
    return leading;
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

  /** Whether further lines may join an entry that the kernel has read. */
  private get entriesGoOn(): boolean {
    return this.reader.continues !== undefined && !this.reader.templatesEndEntries;
  }

  private moveClock(): void {
    const { clock, moveTo } = this.reading;
    const { steadyUntil } = clock;
    moveTo(this.start + this.at);
    if (clock.steadyUntil !== steadyUntil) this.data.kernel.templates.setClock(clock);
  }

  private runKernel(): void {
    const { writer, text } = this;
    const { call } = this.data.kernel;
    this.moveClock();
    const limit = Math.min(this.kernelLimit, this.reading.clock.steadyUntil - this.start);
    this.at = call.indexLines(text + this.at, text + limit, writer.count, this.line) - text;
    this.line = call.lineCount.value;
    const added = call.rowCount.value - writer.count;
    if (added === 0) return;
    writer.count += added;
    this.templates.earn(added);
    this.mayGoOn = false;
    if (!this.entriesGoOn || !this.mayJoinLastRow()) return;
    writer.count--;
    this.at = writer.columns.offset[writer.count];
    this.line = writer.columns.line[writer.count];
    this.readPlainly(false);
  }

  /** Whether the line at which the kernel stopped may belong to its last row, which must then be read again. */
  private mayJoinLastRow(): boolean {
    const { window, writer, reader } = this;
    const first = window.lineAt(writer.columns.offset[writer.count - 1]);
    const next = window.lineAt(this.at);
    if (!first || !next) return false;
    if (isBlank(next.text)) return true;
    const lines = [first.text];
    for (let line: Line | null = first; line.end < this.at && (line = window.lineAt(line.end));)
      lines.push(line.text);
    return (reader.joinsTemplate ?? reader.continues)?.call(reader, next.text, lines) ?? false;
  }

  private readPlainly(isNew = true): void {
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
    this.moveClock();
    const row = frameRow(reader, lineAt, 0);
    const lines = row?.to ?? 1;
    this.at = ends[lines - 1];
    if (row) {
      const isWhole = reader.isWhole?.(first.text) ?? !reader.continues;
      const entry = row.orphan ? null : parseSafely(reader, row.text);
      this.notes.add(entry, row.text, writer.count, this.line);
      writer.add(entry, at, this.at - at, this.line);
      this.mayGoOn = !isWhole;
      if (entry && this.at <= this.kernelLimit) this.teach(row.text, isNew && entry, [at, ...ends]);
    } else this.noteContext();
    this.line += lines;
  }

  /** `starts` says where each line of the text begins. With no entry, the kernel knows the first already. */
  private teach(text: string, entry: Entry | false, starts: number[]): void {
    const { templates, reader } = this;
    const lines = text.split('\n', MOST_TAUGHT_LINES);
    const entryOf = (): Entry | null => (lines.length === 1 ? entry || null : parseSafely(reader, lines[0]));
    if (entry) templates.learn(reader, lines[0], entryOf, this.text + starts[0]);
    for (let i = 1; i < lines.length; i++)
      if (!isBlank(lines[i])) templates.learnFurther(reader, lines[i], this.text + starts[i]);
  }

  private openTemplates(): void {
    const { data, file, contexts } = this;
    this.templates = data.kernel.templates.open(file, contexts[contexts.length - 1].context);
  }

  private noteContext(): void {
    const context = this.reader.context ?? '';
    if (context === this.contexts[this.contexts.length - 1].context) return;
    this.contexts.push({ row: this.writer.count, context });
    this.openTemplates();
  }
}

const textKind = (bytes: Buffer): ShardRows['text'] => (isUtf8(bytes) ? 'utf-8' : 'mixed');

/** Null if the last entry runs into text that has not arrived yet. `unplaced` is a file that the log does not list. */
export async function parseShard(
  data: LogData,
  request: ShardRequest,
  unplaced?: LogFile,
): Promise<ParsedShard | null> {
  const reading = await (unplaced ? readerOfFile(unplaced) : data.reader(request.file));
  try {
    const parsed = new ShardParser(data, unplaced ?? data.files[request.file], reading, request).parse();
    parsed.shard.digest = digestOf(data, parsed.shard);
    return parsed;
  } catch (error) {
    if (error instanceof TextPending) return null;
    throw error;
  }
}
