import type * as Api from '@duckdb/node-api';
import type * as Bindings from '@duckdb/node-bindings';
import { messageOf, SluiceError } from '../../core/api/errors';
import { quotedText } from '../../core/api/sql';
import type { SqlSetup } from './protocol';

/** The library is native, and so is neither bundled nor sure to be there. */
export interface Library {
  api: typeof Api;
  native: typeof Bindings;
}

export function loadLibrary(): Library {
  try {
    /* eslint-disable @typescript-eslint/no-require-imports -- import() cannot look inside the packaged app */
    return { api: require('@duckdb/node-api'), native: require('@duckdb/node-bindings') };
    /* eslint-enable @typescript-eslint/no-require-imports */
  } catch (error) {
    const cause = messageOf(error).split('\n')[0];
    throw new SluiceError(
      'internal',
      `SQL and Parquet need DuckDB (@duckdb/node-api), which could not be loaded: ${cause}. Install Sluice again, with its optional dependencies.`,
    );
  }
}

/** Hidden from the user. Whatever Sluice keeps in DuckDB has a name that begins with this. */
export const OWN_DATABASE = 'sluice_own';

export interface Database {
  connection: Api.DuckDBConnection;
  close(): void;
}

/** A database in memory that can reach no file, extension or network, and whose settings cannot be changed. */
export async function openDatabase({ api }: Library, setup: SqlSetup): Promise<Database> {
  const instance = await api.DuckDBInstance.create(':memory:', {
    memory_limit: `${Math.floor(setup.memoryLimit)}B`,
    threads: String(setup.workers),
    // A query could read and write the folder that DuckDB spills to.
    temp_directory: '',
    autoinstall_known_extensions: 'false',
    autoload_known_extensions: 'false',
    allow_community_extensions: 'false',
    allow_persistent_secrets: 'false',
  });
  const connection = await instance.connect();
  await connection.run(`ATTACH ':memory:' AS ${OWN_DATABASE} (HIDDEN true)`);
  const settings = [
    'errors_as_json = true',
    // By default each thread of an export by day holds four times as many rows.
    'partitioned_write_flush_threshold = 122880',
    setup.outputFolder
      ? `allowed_directories = [${quotedText(setup.outputFolder)}]`
      : "disabled_filesystems = 'LocalFileSystem'",
    'enable_external_access = false',
    "allowed_configs = ['TimeZone']",
    'lock_configuration = true',
  ];
  for (const setting of settings) await connection.run(`SET ${setting}`);
  return { connection, close: () => (connection.closeSync(), instance.closeSync()) };
}
