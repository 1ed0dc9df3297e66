import { expect, test } from 'vitest';
import { scratchFolder } from '../support/engine';
import { SHARED_NAMES } from '../support/shared-names';
import { inBothEngines, sqlRows } from './both-engines';

const { write } = scratchFolder();
const log = inBothEngines(() => Object.entries(SHARED_NAMES).map(([name, text]) => write(name, text)));

test('a name that is a column in one file stands for its field in the others, as on this machine', async () => {
  const filter = log.filter('os:Windows OR msg:bye OR sc-status:5xx OR is:bot');
  expect((await log.same('rows', { filter, offset: 0, limit: 10 })).total).toBe(4);
  await log.same('group', { by: ['os'], zone: 'UTC', measures: [] });
  await log.sameExport({ as: 'jsonl', columns: ['os', 'bot', 'msg', 'sc-status'] });
  await log.alike((side) => sqlRows(side, 'SELECT os, msg FROM logs ORDER BY time'));
});
