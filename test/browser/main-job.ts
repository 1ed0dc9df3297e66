import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';

export const figure = (page, title) => page.locator(`[data-figure="${title}"] b`);

export async function applyFilter(page, text) {
  const box = page.getByRole('combobox', { name: 'Filter' });
  await box.focus();
  // Key by key, since the page in Firefox does not get the text of `fill`.
  await box.clear();
  await box.pressSequentially(text);
  await box.press('Enter');
  await box.press('Escape');
}

/** On a page that shows `iisLog()`, in a window or a browser alike. */
export async function filterAndExport(page) {
  await expect(figure(page, 'Entries')).toHaveText('1,000');
  await applyFilter(page, 'status:5xx');
  await expect(figure(page, 'Entries')).toHaveText('20');
  await page.getByRole('button', { name: 'Export', exact: true }).click();
  await page.getByRole('menuitem', { name: 'CSV, every field' }).click();
  await expect(page.getByText('Exported 20 rows')).toBeVisible();
}

/** After `filterAndExport`. DuckDB is native and not bundled, so each way of installing must bring it along. */
export async function askInSql(page) {
  await page.getByRole('tab', { name: 'SQL' }).click();
  await page.getByRole('button', { name: 'Queries', exact: true }).click();
  await page.getByRole('menuitem', { name: 'Bytes by path' }).click();
  await expect(page.getByRole('textbox', { name: 'SQL query' })).toContainText('sum(bytes)');
  await expect(page.getByRole('gridcell')).toHaveText(['/pay', '2000', '20']);
  await page.getByRole('tab', { name: 'Lines' }).click();
}

export function expectExportedErrors(path) {
  const rows = readFileSync(path, 'utf8').trim().split('\r\n').slice(1);
  expect(rows).toEqual(Array(20).fill(expect.stringMatching(/,\/pay,.*,503,/)));
}

export async function mainJobInBrowser(page) {
  const [download] = await Promise.all([page.waitForEvent('download'), filterAndExport(page)]);
  expect(download.suggestedFilename()).toMatch(/-lines\.csv$/);
  expectExportedErrors(await download.path());
  await askInSql(page);
}
