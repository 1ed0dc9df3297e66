import { mkdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { iisLog } from './logs';
import { expect, test } from './sluice';

/** Cancels the dialog that `show` brings up, and gives where it opened. */
async function startingPath(sluice, show) {
  const seen = await sluice.electron.evaluateHandle(({ dialog }) => {
    const seen = [];
    dialog.showOpenDialog = dialog.showSaveDialog = async (_, { defaultPath }) => {
      seen.push(defaultPath ?? null);
      return { canceled: true, filePaths: [] };
    };
    return seen;
  });
  await show();
  await expect.poll(() => seen.jsonValue()).toHaveLength(1);
  return (await seen.jsonValue())[0];
}

test('each kind of dialog opens where it was last used, also in the next run', async ({ sluice }) => {
  const log = sluice.write('logs/site.log', iisLog());
  const reports = join(sluice.folder, 'reports');
  mkdirSync(reports);
  const openFiles = () => sluice.chooseFromMenu('open');
  const exportCsv = async () => {
    await sluice.button('Export').click();
    await sluice.page.getByRole('menuitem', { name: 'CSV, every field' }).click();
  };

  await sluice.start();
  await sluice.willPick(log);
  await sluice.button('Open files…').click();
  await sluice.settled();
  await sluice.willSaveAs('reports/all.csv');
  await exportCsv();
  await expect(sluice.page.getByText('Exported 1,000 rows')).toBeVisible();
  await sluice.quit();

  await sluice.open(log);
  expect(await startingPath(sluice, openFiles)).toBe(dirname(log));
  expect(dirname(await startingPath(sluice, exportCsv))).toBe(reports);
  rmSync(reports, { recursive: true });
  expect(dirname(await startingPath(sluice, exportCsv))).not.toBe(reports);
});
