import type { LogStatus } from '../../core/api/engine';
import type { LogStore } from '../load/log-store';
import type { Reading } from '../load/reading';
import type { Pool } from '../pool/pool';
import type { ResultCache } from '../query/results';

/** The parts of an open log that SQL reads from. */
export interface SqlSource {
  readonly pool: Pool;
  readonly store: LogStore;
  readonly reading: Reading;
  readonly results: ResultCache;
  status(): Promise<LogStatus>;
}
