// What is known of a log from its source alone, before an engine has opened it and reported a status.
import type { Engine, LogStatus } from '../../core/api/engine';
import type { LogSource } from '../../core/api/log-source';
import { UNABLE_ON_SPARK } from '../../core/api/spark';
import { engine } from '../connection';

export interface Reader {
  unable: LogStatus['unable'];
  /** The built-in formats that it can read. */
  formats(): ReturnType<Engine['formats']>;
}

const LOCAL_READER: Reader = { unable: {}, formats: () => engine.formats() };

export const CLUSTER_READER: Reader = { unable: UNABLE_ON_SPARK, formats: () => engine.formats('spark') };

export const readerOf = ({ spark }: LogSource): Reader => (spark ? CLUSTER_READER : LOCAL_READER);
