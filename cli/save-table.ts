import type { SaveTableRequest } from '../core/api/spark';
import { countOf } from '../core/text/quantity-text';
import { withProgress } from './opened-log';
import type { OpenedLog } from './opened-log';
import { print } from './terminal';

export async function saveTable(log: OpenedLog, request: SaveTableRequest): Promise<void> {
  const { rows } = await withProgress(log, 'Saving', (channel) =>
    log.engine.saveTable(log.id, { ...request, requires: log.requires, channel }),
  );
  await print(`Saved ${countOf(rows, 'row')} as the table ${request.table}.`);
}
