import { receiveMessageOnPort } from 'node:worker_threads';
import { cancelled, fromOutcome } from '../../core/api/errors';
import { recordWords } from '../../store/dictionary';
import type { DictionaryData, PackedValues } from '../../store/dictionary';
import { SIGNAL_CANCELLED, SIGNAL_NEWS } from '../../store/sql-signals';
import { RECORD_LENGTH } from '../kernel/assembly/layout';
import type { Cells } from './cells';
import type { SliceReply, SliceRequest, SqlSetup } from './protocol';

/** One shard's values of a field that is not indexed. */
export interface Slice {
  ids: Uint32Array;
  dictionary: DictionaryData;
  /** By the field and type that they were made for. */
  cells: Map<string, Cells>;
  isKept: boolean;
}

function dictionaryOf({ count, words }: PackedValues): DictionaryData {
  const starts = new Uint32Array(count + 1);
  for (let id = 1, record = 0; id <= count; id++) {
    starts[id] = record;
    record += recordWords(words[record + RECORD_LENGTH]);
  }
  return { count, starts, words };
}

/** An export reads a column twice only if it must first find its type. */
const EXPORT_ROOM = 64 * 2 ** 20;

const keyOf = (field: string, shard: number): string => `${shard} ${field}`;
/** Its values may come to be held twice, the second time by DuckDB. */
const sizeOf = ({ ids, dictionary }: Slice): number => ids.byteLength + 2 * dictionary.words.byteLength;

/** Has the pool read slices from the log's text, and keeps as many as there is room for. */
export class Slices {
  private readonly kept = new Map<string, { slices: Slice[]; bytes: number; job: number }>();
  /** Null until the reply has come. */
  private readonly asked = new Map<string, SliceReply | null>();
  private room: number;
  private job = 0;

  constructor(private readonly setup: SqlSetup) {
    this.room = setup.outputFolder ? EXPORT_ROOM : setup.memoryLimit / 4;
  }

  begin(job: number): void {
    if (job !== this.job) this.asked.clear();
    this.job = job;
  }

  forget(shard: number): void {
    for (const column of this.kept.values()) {
      const bytes = column.slices[shard] ? sizeOf(column.slices[shard]) : 0;
      column.bytes -= bytes;
      this.room += bytes;
      delete column.slices[shard];
    }
  }

  checkCancelled(): void {
    if (Atomics.load(this.setup.signals, SIGNAL_CANCELLED) >= this.job) throw cancelled();
  }

  /** Says that these slices will be wanted, so that the pool can work ahead. */
  expect(wanted: string[], shard: number): void {
    const fields = wanted.filter(
      (field) => !this.kept.get(field)?.slices[shard] && !this.asked.has(keyOf(field, shard)),
    );
    for (const field of fields) this.asked.set(keyOf(field, shard), null);
    if (fields.length > 0)
      this.setup.port.postMessage({ job: this.job, fields, shard } satisfies SliceRequest);
  }

  /** Blocks the thread until the slice has come: DuckDB's scan cannot wait for a promise. */
  take(field: string, shard: number): Slice {
    const column = this.kept.get(field) ?? { slices: [], bytes: 0, job: 0 };
    this.kept.set(field, Object.assign(column, { job: this.job }));
    if (column.slices[shard]) return column.slices[shard];
    this.expect([field], shard);
    const { ids, values } = fromOutcome(this.replyTo(keyOf(field, shard)).outcome);
    const slice = { ids, dictionary: dictionaryOf(values), cells: new Map(), isKept: false };
    if (this.makeRoom(sizeOf(slice))) {
      slice.isKept = true;
      column.slices[shard] = slice;
      column.bytes += sizeOf(slice);
      this.room -= sizeOf(slice);
    }
    return slice;
  }

  private replyTo(key: string): SliceReply {
    const { port, signals } = this.setup;
    for (;;) {
      const news = Atomics.load(signals, SIGNAL_NEWS);
      this.checkCancelled();
      for (let received; (received = receiveMessageOnPort(port));) {
        const reply = received.message as SliceReply;
        if (reply.job === this.job) this.asked.set(keyOf(reply.field, reply.shard), reply);
      }
      const reply = this.asked.get(key);
      if (reply) return (this.asked.delete(key), reply);
      Atomics.wait(signals, SIGNAL_NEWS, news);
    }
  }

  /** Only other queries' columns make way: a scan that pushed out its own start would never find anything kept. */
  private makeRoom(bytes: number): boolean {
    for (const [field, column] of this.kept) {
      if (this.room >= bytes) break;
      if (column.job === this.job) continue;
      this.room += column.bytes;
      this.kept.delete(field);
    }
    return this.room >= bytes;
  }
}
