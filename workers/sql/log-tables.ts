// The table functions behind `logs` and `all_logs`. They hand DuckDB the engine's own columns, a chunk at a time
// and only those that a query uses. Nothing is prepared ahead, so a new filter or shard costs nothing.
import type { DuckDBConnection, DuckDBDataChunk } from '@duckdb/node-api';
import { messageOf } from '../../core/api/errors';
import { SQL_TABLES } from '../../core/api/sql';
import { rowsIn } from '../../store/shard';
import type { LogData, ShardView } from '../log-data';
import { allRows, expand } from '../query/selection';
import type { Selection } from '../query/selection';
import { CHUNK_ROWS } from './cells';
import type { Writer } from './cells';
import type { Library } from './duckdb';
import type { LogColumns, TableColumn } from './log-columns';

interface Bound {
  columns: TableColumn[];
  isFiltered: boolean;
  from: number;
  to: number;
}

export type SqlTable = (typeof SQL_TABLES)[number];

/** A table's rows in these shards. */
export const scanOf = (table: SqlTable, from = 0, to = 2 ** 31 - 1): string =>
  `sluice_${table}(${from}, ${to})`;

/** A scan costs by the rows that it selects, and a copy by all of its rows. */
export const isBroad = ({ shards }: LogData, selection: Selection | null): boolean =>
  !selection?.bits || selection.count * 4 >= rowsIn(shards, selection.shards);

interface Part {
  shard: ShardView;
  rows: Uint32Array;
}

type Scan = Generator<{ writers: Writer[]; rows: Uint32Array }, void>;

/** A list of its own, since a query may scan a table several times at once. */
function selectedIn(bits: Int32Array, { firstRow, rows }: ShardView): Uint32Array {
  const list = new Uint32Array(rows);
  return list.subarray(0, expand(bits, firstRow, rows, list));
}

function* partsOf(
  { shards }: LogData,
  selection: Selection | null,
  { from, to }: Bound,
): Generator<Part, void> {
  const bits = selection?.bits;
  for (const shard of shards.slice(from, Math.min(to, selection?.shards ?? to))) {
    const rows = bits ? selectedIn(bits, shard) : allRows(shard);
    if (rows.length > 0) yield { shard, rows };
  }
}

export class LogTables {
  selection: Selection | null = null;
  /** Settles types before the first row, for a query that cannot be started again once it has given some. */
  settlesFirst = false;
  /** What went wrong inside a scan, of which DuckDB passes on only the words. */
  failure: unknown = null;
  /** The fields of the scans that read much of the log, and to its end. */
  readonly scanned = new Set<string>();

  constructor(
    private readonly library: Library,
    private readonly connection: DuckDBConnection,
    private readonly data: LogData,
    private readonly columns: LogColumns,
    private readonly workers: number,
  ) {
    for (const table of SQL_TABLES) this.register(`sluice_${table}`, table === 'logs');
  }

  private register(name: string, isFiltered: boolean): void {
    const { api } = this.library;
    const table = api.DuckDBTableFunction.create({
      name,
      parameterTypes: [api.INTEGER, api.INTEGER],
      supportsProjectionPushdown: true,
      bindFunction: (info) =>
        this.guarded(info, () => {
          const columns = this.columns.all;
          for (const { name, type } of columns) info.addResultColumn(name, api[type]);
          const { shards } = this.data;
          const [from, to] = [0, 1].map((at) => Math.min(Number(info.getParameter(at)), shards.length));
          const rows = rowsIn(shards, to) - rowsIn(shards, from);
          info.setCardinality(Math.min(rows, (isFiltered ? this.selection?.count : null) ?? rows), false);
          info.setBindData({ columns, isFiltered, from, to } satisfies Bound);
        }),
      initFunction: (info) =>
        this.guarded(info, () => {
          const bound = info.bindData as Bound;
          const columns = info.getColumnIndexes().map((index) => bound.columns[index]);
          if (this.settlesFirst) this.columns.settle(columns, this.workers);
          this.columns.checkTypes(columns);
          info.setMaxThreads(this.workers);
          info.setInitData(this.scan(columns, bound));
        }),
      mainFunction: (info, output) => this.guarded(info, () => this.fill(info.initData as Scan, output)),
    });
    this.connection.registerTableFunction(table);
  }

  private guarded(info: { setError(message: string): void }, work: () => void): void {
    try {
      work();
    } catch (error) {
      this.failure ??= error;
      info.setError(messageOf(error));
    }
  }

  private *scan(columns: TableColumn[], bound: Bound): Scan {
    const selection = bound.isFiltered ? this.selection : null;
    const parts = partsOf(this.data, selection, bound);
    const coming: Part[] = [];
    // The pool works further ahead as the scan goes on, so that `LIMIT 10` reads only one shard.
    for (let done = 0; ; done++) {
      for (let next; coming.length <= Math.min(done, this.workers) && (next = parts.next().value);) {
        this.columns.expect(columns, next.shard.index);
        coming.push(next);
      }
      const part = coming.shift();
      if (!part) break;
      const writers = this.columns.writers(columns, part.shard);
      for (let at = 0; at < part.rows.length; at += CHUNK_ROWS)
        yield { writers, rows: part.rows.subarray(at, at + CHUNK_ROWS) };
    }
    if (isBroad(this.data, selection)) for (const { field } of columns) this.scanned.add(field);
  }

  private fill(scan: Scan, { chunk }: DuckDBDataChunk): void {
    const { native } = this.library;
    const { value: next } = scan.next();
    next?.writers.forEach((write, column) => write(native.data_chunk_get_vector(chunk, column), next.rows));
    native.data_chunk_set_size(chunk, next?.rows.length ?? 0);
  }
}
