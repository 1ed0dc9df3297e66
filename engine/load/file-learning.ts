// Lets the whole of a file decide how it is read.
//
// Each shard reports notes: dates, bare durations, requests and formats that the top of the file did not have.
// Facts are settled from the first examples of each, which are the same at any shard size, and the shards that
// had such notes are read again. Facts never change where a row begins, so rows keep their ids.
import type { FormatChoice } from '../../formats/choice';
import type { Facts } from '../../formats/facts';
import { copyCounts, EXAMPLES, mergeCounts } from '../../formats/learn/counts';
import type { Count, Counts } from '../../formats/learn/counts';
import type { NoteKey } from '../../formats/notes';
import { lastRowStart, linesBefore } from '../../store/shard';
import type { ParsedShard } from '../../workers/parse/shard-parser';
import { inOrder } from '../tasks/in-order';
import type { LogStore } from './log-store';
import { lastTimes, NO_TIMES, withSteps } from './time-steps';
import type { LastTimes } from './time-steps';

/** A shard of the file that has rows. */
interface Part {
  /** Its index in the store. */
  index: number;
  from: number;
  counts: Counts;
  /** The version of the facts that it was read by. */
  version: number;
}

/** What the pool does for it. */
export interface LearningTasks {
  /** Reads the rows that begin in a range, at whose start one is known to begin. */
  parse(from: number, to: number, context: string): Promise<ParsedShard | null>;
  settle(
    choice: Pick<FormatChoice, 'facts' | 'dateOrder'>,
    counts: Counts,
  ): Promise<{ facts: Facts; changed: NoteKey[] }>;
}

/** All that a file has taught, as the index keeps it. */
export interface Lessons {
  parts: Omit<Part, 'index'>[];
  changedAt: Map<NoteKey, number>;
  timesChangedAt: number;
  settledWith: Map<NoteKey, number>;
  last: LastTimes;
}

const MAX_ROUNDS = 3;

export class FileLearning {
  /** Over all the file's shards. */
  counts: Counts = new Map();
  /** Rises whenever `counts` may have changed. */
  revision = 0;
  private parts: Part[] = [];
  /** The version at which the rows with each key last came to read differently. */
  private changedAt = new Map<NoteKey, number>();
  private timesChangedAt = 0;
  /** How many examples each key had when it was last settled. */
  private settledWith = new Map<NoteKey, number>();
  private last = NO_TIMES;

  constructor(
    private readonly store: LogStore,
    private readonly file: number,
    private readonly tasks: LearningTasks,
  ) {}

  private get format(): FormatChoice {
    return this.store.files[this.file].format;
  }

  /** The index in the store of each of the file's shards. */
  get shards(): number[] {
    return this.parts.map(({ index }) => index);
  }

  get lessons(): Lessons {
    const { changedAt, timesChangedAt, settledWith, last } = this;
    const parts = this.parts.map(({ from, counts, version }) => ({ from, counts, version }));
    return { parts, changedAt, timesChangedAt, settledWith, last };
  }

  /** Goes on from an earlier reading, whose shards the store now has from `firstShard` on. */
  resume({ parts, ...rest }: Lessons, firstShard: number): void {
    Object.assign(this, rest);
    this.parts = parts.map((part, at) => ({ ...part, index: firstShard + at }));
    this.recount();
  }

  /** Learns from the next shard before it is added, and gives it as it reads by all that is known then. */
  async learnFrom(first: ParsedShard, end: number, linesAbove: number): Promise<ParsedShard> {
    let parsed = first;
    const refresh = async (): Promise<boolean> => {
      const { from, notes, shard } = parsed;
      if (shard.rows === 0) return false;
      if (notes.version >= this.timesChangedAt && !this.isStale(notes)) return false;
      parsed = (await this.tasks.parse(from, end, shard.contexts[0].context)) ?? parsed;
      return true;
    };
    await refresh();
    for (let round = 0; round < MAX_ROUNDS && parsed.notes.counts.size > 0; round++) {
      const counts = copyCounts(this.counts);
      mergeCounts(counts, parsed.notes.counts, linesAbove);
      // Until the end, a key is settled only when it is new or complete, since each time may cost a reading.
      await this.settle(
        counts,
        (key, { examples }) => key === 'date' || !this.settledWith.has(key) || examples.length >= EXAMPLES,
      );
      if (!(await refresh())) break;
    }
    const { facts } = this.format;
    const stepped = withSteps(facts, this.last, parsed, this.store.files[this.file].logZone);
    if (stepped !== facts) {
      this.store.changeFacts(this.file, stepped);
      if (stepped.repeats.length > facts.repeats.length) this.timesChangedAt = stepped.version;
      if (stepped.yearSteps.length > facts.yearSteps.length) this.changedAt.set('yearless', stepped.version);
      await refresh();
    }
    this.last = lastTimes(this.last, parsed);
    return parsed;
  }

  /** Notes a shard that the store has taken, new or in place of one that it had. */
  added(index: number, { from, notes: { counts, version } }: ParsedShard): void {
    const isNew = this.parts.at(-1)?.index !== index;
    if (!isNew) this.parts.pop();
    this.parts.push({ index, from, counts, version });
    this.revision++;
    if (isNew) mergeCounts(this.counts, counts, linesBefore(this.store.shards[index]));
    else this.recount();
  }

  /** Settles all that the file has taught so far, and reads again what that changes. True if there was any: the store must then count again. */
  async finish(): Promise<boolean> {
    for (let round = 0; round < MAX_ROUNDS; round++) {
      await this.settle(this.counts, () => true);
      const stale = this.parts.filter((part) => this.isStale(part));
      if (stale.length === 0) return round > 0;
      const read = (part: Part): Promise<[Part, ParsedShard | null]> =>
        this.readAgain(part).then((parsed) => [part, parsed]);
      for await (const [part, parsed] of inOrder(stale, 4, read)) {
        part.version = this.format.facts.version;
        if (parsed?.shard.rows !== this.store.shards[part.index].rows) continue;
        this.store.amend(part.index, parsed, await this.store.places.place(parsed.shard));
        part.counts = parsed.notes.counts;
      }
      this.recount();
    }
    return true;
  }

  private readAgain({ index, from }: Part): Promise<ParsedShard | null> {
    const shard = this.store.shards[index];
    return this.tasks.parse(from, lastRowStart(shard) + 1, shard.contexts[0].context);
  }

  private isStale({ counts, version }: Pick<Part, 'counts' | 'version'>): boolean {
    return [...counts.keys()].some((key) => (this.changedAt.get(key) ?? 0) > version);
  }

  private async settle(counts: Counts, isDue: (key: NoteKey, count: Count) => boolean): Promise<void> {
    const due = [...counts].filter(
      ([key, count]) => count.examples.length > (this.settledWith.get(key) ?? 0) && isDue(key, count),
    );
    if (due.length === 0) return;
    const { facts: before, dateOrder } = this.format;
    const { facts, changed } = await this.tasks.settle({ facts: before, dateOrder }, new Map(due));
    for (const [key, { examples }] of due) this.settledWith.set(key, examples.length);
    if (facts.version !== before.version) this.store.changeFacts(this.file, facts);
    for (const key of changed) this.changedAt.set(key, facts.version);
  }

  private recount(): void {
    this.counts = new Map();
    this.revision++;
    for (const { index, counts } of this.parts)
      mergeCounts(this.counts, counts, linesBefore(this.store.shards[index]));
  }
}
