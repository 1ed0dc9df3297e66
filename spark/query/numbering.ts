// Spark has no cheap way to the billionth row of a result: OFFSET and row_number() both pull the rows before it
// through one task. So a result is sorted once, across the cluster, and cached with a rising `seq` on each row.
// Its high bits are the partition and its low bits count within that, so the partitions' sizes turn a position
// into a `seq`, and Spark skips every cached batch but the one that holds it.
import { SluiceError } from '../../core/api/errors';
import type { Work } from '../../engine/tasks/growing-cache';
import type { Cell, Session } from '../client/session';
import { cacheView } from './cached-view';
import type { CachedView } from './cached-view';

const PARTITION_SHIFT = 33;

/** A query's rows, cached in their order. */
export class Numbering {
  readonly view: string;
  readonly drop: () => void;
  /** How many rows come before each partition, and then how many there are in all. */
  private readonly starts = [0];

  private constructor(
    private readonly session: Session,
    { view, counts, drop }: CachedView,
  ) {
    this.view = view;
    this.drop = drop;
    const sizes = new Map(counts as [number, number][]);
    for (let partition = 0; sizes.size > 0; sizes.delete(partition++))
      this.starts.push(this.total + (sizes.get(partition) ?? 0));
  }

  static async of(session: Session, query: string, work: Work): Promise<Numbering> {
    const numbered = `SELECT monotonically_increasing_id() AS seq, * FROM (${query})`;
    const counting = (view: string): string =>
      `SELECT shiftright(seq, ${PARTITION_SHIFT}), count(*) FROM ${view} GROUP BY 1`;
    return new Numbering(session, await cacheView(session, numbered, work, counting));
  }

  get total(): number {
    return this.starts[this.starts.length - 1];
  }

  /** An expression for a row's position. */
  get position(): string {
    const start = `array(${this.starts.map((rows) => `${rows}L`).join(', ')})[int(shiftright(seq, ${PARTITION_SHIFT}))]`;
    return `(${start} + (seq & ${2 ** PARTITION_SHIFT - 1}))`;
  }

  /** A literal above the `seq` of all rows before a position, and of no others. */
  seqAt(position: number): string {
    const at = Math.max(0, Math.min(Math.ceil(position), this.total));
    const partition = this.starts.filter((start) => start <= at).length - 1;
    return `${(BigInt(partition) << BigInt(PARTITION_SHIFT)) + BigInt(at - this.starts[partition])}L`;
  }

  /** The rows at `[from, to)`. They are put in order here, which spares the cluster a shuffle. */
  async slice(from: number, to: number, work: Work): Promise<Cell[][]> {
    const wanted = Math.min(to, this.total) - from;
    if (wanted <= 0) return [];
    const range = `seq >= ${this.seqAt(from)} AND seq < ${this.seqAt(to)}`;
    const { rows } = await this.session.query(`SELECT * FROM ${this.view} WHERE ${range}`, work);
    if (rows.length !== wanted)
      throw new SluiceError('input', 'The cluster lost the sorted rows from its cache. Try again.');
    rows.sort(([a], [b]) => ((a as number) < (b as number) ? -1 : 1));
    return rows.map((row) => row.slice(1));
  }
}
