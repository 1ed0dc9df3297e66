import type { FormatChoice } from '../../formats/choice';
import type { Facts } from '../../formats/facts';
import { DictionaryBuilder } from '../../store/dictionary-builder';
import { bitOf } from '../../store/field-bits';
import type { Source } from '../../store/files/source';
import { DICTIONARY_FIELDS, linesBefore, viewColumns } from '../../store/shard';
import type { Placement, Shard } from '../../store/shard';
import type { FileText, LogFile, LogUpdate } from '../../workers/log-data';
import type { ShardNames } from '../../workers/parse/row-writer';
import type { ParsedShard } from '../../workers/parse/shard-parser';
import { LogFields } from './log-fields';
import { defaultMemoryLimit, Memory } from './memory';
import { ShardPlaces } from './shard-places';
import { WaitingTexts } from './waiting-texts';

/** How many files, shards and changes to them a worker knows of. */
export interface Told {
  files: number;
  shards: number;
  moved: number;
  amended: number;
  loaded: number;
}

export const NOTHING_TOLD: Readonly<Told> = { files: 0, shards: 0, moved: 0, amended: 0, loaded: 0 };

const MOST_FORMATS = 256;

/** The items past `known`, and the earlier ones that have changed, each with its index. */
function news<T>(items: T[], known: number, changed: number[]): [number, T][] {
  const indexes = [...new Set(changed)].filter((index) => index < known);
  for (let index = known; index < items.length; index++) indexes.push(index);
  return indexes.map((index) => [index, items[index]]);
}

/** What has been read of a log. It only ever grows, so a row's id stays good. */
export class LogStore {
  readonly files: LogFile[] = [];
  readonly shards: Shard[] = [];
  /** The index of each shard whose rows now read differently, as when the last gained lines, in the order that happened. */
  readonly amended: number[] = [];
  /** Set when reading stopped at the memory limit. */
  isFull = false;
  readonly totals = {
    rows: 0,
    repaired: 0,
    unparsed: 0,
    from: Infinity,
    to: -Infinity,
    textBytes: 0,
    kernelRows: 0,
    resumedRows: 0,
  };
  names = new LogFields();
  /** By shard. */
  readonly shardNames: ShardNames[] = [];
  private readonly moved: number[] = [];
  private readonly formats = new Map<string, FormatChoice>();
  /** The index of each shard whose columns have come into memory from a file. */
  private readonly loaded: number[] = [];
  readonly memory = new Memory();
  readonly places = new ShardPlaces(this.memory);
  readonly texts = new WaitingTexts();
  readonly dictionaries = DICTIONARY_FIELDS.map((field) => [field, new DictionaryBuilder()] as const);

  /** What cannot go to a file may pass the memory's limit. At `ceiling`, reading stops. */
  constructor(readonly ceiling = defaultMemoryLimit()) {
    for (const [, dictionary] of this.dictionaries) this.memory.count(() => dictionary.bytes);
  }

  get fields(): string[] {
    return this.names.names;
  }

  get aliases(): Record<string, string> {
    return this.names.aliases;
  }

  get revision(): number {
    return this.shards.length + this.amended.length + this.moved.length;
  }

  /** Gives the file's index. */
  addFile(text: FileText, format: FormatChoice): number {
    if (format.aliases) this.names.addAliases(format.aliases);
    return this.files.push({ format: this.known(format), ...text }) - 1;
  }

  changeSource(index: number, source: Source): void {
    this.files[index] = { ...this.files[index], source };
    this.moved.push(index);
  }

  changeFacts(index: number, facts: Facts): void {
    const file = this.files[index];
    this.files[index] = { ...file, format: this.known({ ...file.format, facts }) };
    this.moved.push(index);
  }

  /** Forgets the times and names that only an earlier reading of some shards gave. */
  recount(): void {
    const { shards, totals } = this;
    totals.from = shards.reduce((least, { from }) => Math.min(least, from), Infinity);
    totals.to = shards.reduce((most, { to }) => Math.max(most, to), -Infinity);
    const { aliases } = this;
    this.names = new LogFields();
    this.names.addAliases(aliases);
    shards.forEach(({ file, has }, index) => this.names.add(file, has, this.shardNames[index]));
  }

  /** Turns the worker's ids in a shard into the log's. */
  takeValues({ shard, values, worker }: ParsedShard): void {
    const columns = viewColumns(shard.buffer, 0, shard.rows, shard.has);
    for (const [field, dictionary] of this.dictionaries) {
      const isKept = shard.has & bitOf(field);
      dictionary.merge(values[field], isKept ? columns[field] : new Uint32Array(0), worker);
    }
  }

  add(shard: Omit<Shard, 'firstRow'>, names: ShardNames): void {
    const placed = { ...shard, firstRow: this.totals.rows };
    this.shards.push(placed);
    this.count(placed, 1);
    this.shardNames.push(names);
    this.addFields(placed, names);
  }

  /** Replaces a shard by the same rows, read again. */
  amend(index: number, { shard, names }: ParsedShard, placement: Placement): void {
    const old = this.shards[index];
    this.count(old, -1);
    this.memory.take(-(old.buffer?.byteLength ?? 0));
    this.shards[index] = { ...old, ...shard, ...placement, firstLine: linesBefore(old) + shard.leadingLines };
    this.count(this.shards[index], 1);
    this.shardNames[index] = names;
    this.addFields(this.shards[index], names);
    this.amended.push(index);
  }

  /** Keeps in memory the columns of a shard that lay only in a file, unless it has been replaced since. */
  hold(index: number, shard: Shard, buffer: SharedArrayBuffer): void {
    if (this.shards[index] !== shard) return;
    this.shards[index] = { ...shard, buffer };
    this.memory.take(buffer.byteLength);
    this.loaded.push(index);
  }

  /** The shards, among the first `shards`, that were amended after the first `seen` amendments. */
  amendedSince({ amended: seen, shards }: { amended: number; shards: number }): number[] {
    return [...new Set(this.amended.slice(seen))].filter((index) => index < shards);
  }

  /** What a worker does not know yet; it is then counted as told. Parsing needs only the files. */
  tell(told: Told, withRows: boolean): LogUpdate | null {
    const files = news(this.files, told.files, this.moved.slice(told.moved));
    const shards = withRows
      ? news(this.shards, told.shards, [
          ...this.amended.slice(told.amended),
          ...this.loaded.slice(told.loaded),
        ])
      : [];
    const isFirst = withRows && told.shards === 0;
    Object.assign(told, { files: this.files.length, moved: this.moved.length });
    if (withRows)
      Object.assign(told, {
        shards: this.shards.length,
        amended: this.amended.length,
        loaded: this.loaded.length,
      });
    if (files.length === 0 && shards.length === 0 && !isFirst) return null;
    const dictionaries = withRows ? this.dictionaries.map(([field, { data }]) => [field, data]) : [];
    const { fields, aliases } = this;
    return {
      files,
      shards,
      fields,
      aliases,
      owners: withRows ? this.names.owners : null,
      dictionaries: Object.fromEntries(dictionaries),
    };
  }

  /** Files that are read alike share one object, which is then held once, and copied once in a message to a worker. */
  private known(format: FormatChoice): FormatChoice {
    const key = JSON.stringify(format);
    const known = this.formats.get(key) ?? format;
    // A followed file may go on changing its facts for ever.
    if (this.formats.size >= MOST_FORMATS) this.formats.clear();
    this.formats.set(key, known);
    return known;
  }

  private count(shard: Shard, sign: 1 | -1): void {
    const { totals } = this;
    totals.rows += sign * shard.rows;
    totals.repaired += sign * shard.repaired;
    totals.unparsed += sign * shard.unparsed;
    totals.textBytes += sign * shard.size;
    totals.from = Math.min(totals.from, shard.from);
    totals.to = Math.max(totals.to, shard.to);
  }

  private addFields({ file, has }: Shard, names: ShardNames): void {
    if (!this.names.add(file, has, names)) return;
    // What was worked out from the file's earlier rows took the name for a field.
    for (let index = 0; index < this.shards.length - 1; index++)
      if (this.shards[index].file === file) this.amended.push(index);
  }
}
