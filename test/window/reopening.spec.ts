import { join } from 'node:path';
import { iisLog } from './logs';
import { expect, test } from './sluice';

test('a large log reopens from the index, Reload reads it again, and the index is shown and cleared', async ({
  sluice,
}) => {
  sluice.env = { SLUICE_CACHE: join(sluice.folder, 'index'), SLUICE_DIAGNOSTICS: '1' };
  const path = sluice.write('site.log', iisLog(20_000));
  const how = (id: number) => sluice.electron.evaluate((_, id) => globalThis.engine.diagnostics(id), id);
  await sluice.open(path);
  await sluice.quit();

  const page = await sluice.open(path);
  await expect(sluice.figure('Errors')).toHaveText('400');
  expect((await how(1)).resumedRows).toBe(20_000);
  await expect.poll(async () => (await how(1)).pagedShards).toBe(0);
  await sluice.filter('status:503 pay');
  await expect(sluice.figure('Entries')).toHaveText('400');

  await sluice.chooseFromMenu('reload');
  await expect.poll(async () => (await how(2).catch(() => null))?.kernelRows).toBeGreaterThan(19_000);
  await sluice.settled();

  await sluice.chooseFromMenu('cache');
  await expect(page.getByRole('dialog')).toContainText('holds 20,000 rows of 1 file');
  await sluice.audit('index', '[role=dialog]');
  await sluice.button('Clear the index').click();
  await expect(page.getByRole('dialog')).toContainText('is empty');
});
