import type { Work } from '../../engine/tasks/growing-cache';
import { inOrder, ranges } from '../../engine/tasks/in-order';
import type { Cell, Session } from '../client/session';
import type { CachedLog } from './cached-log';
import { orderBy, reversed } from './expressions';
import type { OrderTerm } from './expressions';
import { Numbering } from './numbering';
import { silently } from './shared-work';

/** Rows in an order without ties, of which any stretch can be had. Either end needs no sort of the whole. */
export class Listing {
  constructor(
    private readonly log: CachedLog,
    private readonly query: string,
    private readonly order: OrderTerm[],
    /** Asked only if the head is not all. */
    private readonly count: (work: Work) => Promise<number>,
  ) {}

  get sorted(): string {
    return `${this.query} ${orderBy(this.order)}`;
  }

  /** The first rows, and whether they are all. */
  async head(work: Work): Promise<{ rows: Cell[][]; isAll: boolean }> {
    const { headRows } = this.log.limits;
    const rows = await this.log.ask(`${this.sorted} LIMIT ${headRows}`, work);
    return { rows, isAll: rows.length < headRows };
  }

  async total(work: Work): Promise<number> {
    const { rows, isAll } = await this.head(work);
    return isAll ? rows.length : this.count(work);
  }

  async slice(from: number, to: number, work: Work): Promise<Cell[][]> {
    const { headRows } = this.log.limits;
    const { rows, isAll } = await this.head(work);
    if (isAll || to <= headRows) return rows.slice(from, to);
    const total = await this.count(work);
    if (from >= total) return [];
    const tailStart = total - headRows;
    if (from < tailStart) return this.numbered(work, (numbering) => numbering.slice(from, to, work));
    const tail = await this.log.ask(`${this.query} ${orderBy(reversed(this.order))} LIMIT ${headRows}`, work);
    return [...tail].reverse().slice(from - tailStart, to - tailStart);
  }

  numbered<T>(work: Work, use: (numbering: Numbering) => Promise<T>): Promise<T> {
    return this.log.numberings.use(this.sorted, work, use);
  }
}

/**
 * All the rows of a query, in its order. Spark's driver holds a job's whole result however slowly that is taken,
 * so a long one is cached, and fetched a piece at a time.
 */
export async function* inPieces(
  session: Session,
  query: string,
  pieceRows: number,
  work: Work,
): AsyncGenerator<Cell[][]> {
  const numbering = await Numbering.of(session, query, {
    ...work,
    report: (share) => work.report(share / 4),
  });
  try {
    const { total } = numbering;
    const fetch = ([from, to]: [number, number]): Promise<Cell[][]> =>
      numbering.slice(from, to, silently(work));
    let done = 0;
    for await (const rows of inOrder(ranges(0, total, pieceRows), 1, fetch)) {
      yield rows;
      work.report(0.25 + (0.75 * (done += rows.length)) / total);
    }
  } finally {
    numbering.drop();
  }
}
