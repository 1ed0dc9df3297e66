import { derivationOf, loadDerivations } from '../core/fields/fields';
import { fieldBehind } from '../core/fields/names';
import type { FormatChoice } from '../formats/choice';
import { createReader } from '../formats/create-reader';
import { MovingClock } from '../formats/file-clock';
import type { FileClock } from '../formats/file-clock';
import type { Reader } from '../formats/format';
import { Dictionary } from '../store/dictionary';
import type { DictionaryData } from '../store/dictionary';
import type { Source, SourceReader } from '../store/files/source';
import type { Columns, Shard } from '../store/shard';
import type { Kernel } from './kernel/kernel';
import { columnsOf } from './pages';

/** A file's text, and what the user said about reading it. */
export interface FileText extends FileClock {
  source: Source;
  /** Whether a line that is not UTF-8 is read as Windows-1252. */
  guessEncoding: boolean;
}

export interface LogFile extends FileText {
  format: FormatChoice;
}

/** What a worker has not yet been told of its log. */
export interface LogUpdate {
  /** Those that are new or have changed, each with its index. */
  files: [number, LogFile][];
  shards: [number, Shard][];
  fields: string[];
  aliases: Record<string, string>;
  /** For each column whose name stands for a field elsewhere, the files that have it. */
  owners: Map<string, Set<number>> | null;
  dictionaries: Record<string, DictionaryData>;
}

export interface ShardView extends Shard {
  index: number;
  columns: Columns;
}

export interface FileReader {
  reader: Reader;
  clock: MovingClock;
  /** Must be called before the row at a position is read. */
  moveTo(position: number): void;
}

export async function readerOfFile(file: LogFile): Promise<FileReader> {
  const clock = new MovingClock(file, file.format.facts);
  const reader = await createReader(file.format, clock.environment);
  const moveTo = (position: number): void => {
    // Setting the context makes a reader forget the lines that it has read ahead.
    if (clock.moveTo(position) && reader.context !== undefined) reader.context = `${reader.context}`;
  };
  return { reader, clock, moveTo };
}

/** A worker's view of the one log that it serves. It owns nothing, so a worker can be replaced at any time. */
export class LogData {
  readonly files: LogFile[] = [];
  readonly shards: ShardView[] = [];
  /** Rises whenever it is told of shards. */
  revision = 0;
  fields: string[] = [];
  aliases: Record<string, string> = {};
  private owners = new Map<string, Set<number>>();
  private readonly dictionaries = new Map<string, Dictionary>();
  private readonly readers = new Map<number, FileReader>();

  constructor(
    readonly io: SourceReader,
    readonly kernel: Kernel,
    /** Off only where the plain readers are compared with the kernel. */
    readonly useKernel: boolean,
  ) {}

  apply({ files, shards, fields, aliases, owners, dictionaries }: LogUpdate): void {
    for (const [index, file] of files) {
      if (file.format.facts.version !== this.files[index]?.format.facts.version) this.readers.delete(index);
      this.files[index] = file;
    }
    for (const [index, shard] of shards) {
      const view = { index, ...shard } as ShardView;
      this.shards[index] = Object.assign(view, { columns: columnsOf(view) });
    }
    if (shards.length > 0) this.revision++;
    this.fields = fields;
    this.aliases = aliases;
    if (owners) this.owners = owners;
    for (const [name, data] of Object.entries(dictionaries)) {
      const known = this.dictionaries.get(name);
      if (known) known.update(data);
      else this.dictionaries.set(name, new Dictionary(data));
    }
  }

  /** The declared field that a name stands for in a file; null if it is a column there. */
  fieldIn(file: number, name: string): string | null {
    return this.owners.get(name)?.has(file) ? null : fieldBehind(name, this);
  }

  /** Must be awaited before the values of these names are read. */
  prepare(names: readonly string[]): Promise<void> {
    return loadDerivations(names.filter((name) => this.fields.includes(derivationOf(name)?.from ?? '')));
  }

  dictionary(field: string): Dictionary {
    return this.dictionaries.get(field) as Dictionary;
  }

  forgetReader(index: number): void {
    this.readers.delete(index);
  }

  async reader(index: number): Promise<FileReader> {
    const reading = this.readers.get(index) ?? (await readerOfFile(this.files[index]));
    this.readers.set(index, reading);
    return reading;
  }
}
