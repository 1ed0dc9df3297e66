/** Where the engine changes its way of working. Tests lower these, so that small logs go the way of large ones. */
export interface Limits {
  /** A log of up to so many rows is asked in one task, and no query is compiled: that would take longer than running it. */
  smallRows: number;
  /** So many rows or groups at either end of a result come without sorting all of it. */
  headRows: number;
  /** The most rows that one job of an export brings back. */
  pieceRows: number;
  /** The most rows of a SQL result that are held. */
  heldRows: number;
  /** The most distinct agents whose browser, os and bot the cluster is told. */
  mostDerived: number;
}

export const LIMITS: Limits = {
  smallRows: 20_000,
  headRows: 2000,
  pieceRows: 100_000,
  heldRows: 100_000,
  mostDerived: 50_000,
};

const ROWS_PER_PARTITION = 500_000;

/** While this is true, a new view keeps its plan and not its text, and so is always found in the cache. */
export const FIXED_VIEWS = 'spark.sql.legacy.storeAnalyzedPlanForView';

export function settingsFor(rows: number, { smallRows }: Limits): Record<string, string> {
  const isSmall = rows <= smallRows;
  return {
    [FIXED_VIEWS]: 'true',
    'spark.sql.shuffle.partitions': String(
      isSmall ? 1 : Math.min(4000, 2 + Math.ceil(rows / ROWS_PER_PARTITION)),
    ),
    // Planning each stage anew pays only where stages are long.
    'spark.sql.adaptive.enabled': String(rows > 50 * smallRows),
    // Past so many groups, a task that gathers their bins sorts its rows instead. The default is 128.
    'spark.sql.objectHashAggregate.sortBased.fallbackThreshold': '50000',
    // The log is cached by now. What comes later is soon dropped, and compressing it takes longer than making it.
    'spark.sql.inMemoryColumnarStorage.compressed': 'false',
    'spark.sql.codegen.wholeStage': String(!isSmall),
    'spark.sql.codegen.factoryMode': isSmall ? 'NO_CODEGEN' : 'FALLBACK',
  };
}
