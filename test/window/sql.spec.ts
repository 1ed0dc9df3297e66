import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { iisLog } from './logs';
import { expect, test } from './sluice';

async function openSql(sluice) {
  const page = await sluice.open(sluice.write('site.log', iisLog()));
  await page.getByRole('tab', { name: 'SQL' }).click();
  const editor = page.getByRole('textbox', { name: 'SQL query' });
  const run = async (text) => {
    await editor.press('ControlOrMeta+a');
    await page.keyboard.insertText(text);
    await editor.press('ControlOrMeta+Enter');
  };
  const choose = async (menu, item) => {
    await sluice.button(menu).click();
    await page.getByRole('menuitem', { name: item }).click();
  };
  return { page, editor, run, choose };
}

test('a query is completed, corrected and run, follows the filter, and leads to its lines', async ({
  sluice,
}) => {
  const { page, editor, run } = await openSql(sluice);
  await editor.fill('');
  await editor.pressSequentially('select dura');
  await expect(page.getByRole('option').first()).toHaveText('durationcolumn');
  await expect(async () => {
    await page.getByRole('option').first().click({ timeout: 500 });
    await expect(editor).toHaveText('select duration');
  }).toPass();

  await run('SELECT stat FROM logs');
  await expect(page.getByRole('alert')).toContainText('"stat" not found');
  await expect(editor.locator('.cm-lintRange-error')).toHaveText('stat');

  await run('CREATE VIEW slow AS FROM logs WHERE duration > 900; SELECT path, file, line FROM slow');
  await expect(page.locator('.sql-status')).toContainText('100 rows');
  await expect(editor.locator('.cm-lintRange-error')).toHaveCount(0);
  await sluice.filter('is:error');
  await expect(sluice.cells('line')).toHaveText(['951', '1001']);

  await sluice.willSaveAs('result.csv');
  await sluice.button('Export the result as CSV').click();
  await expect(page.getByText('Exported 2 rows')).toBeVisible();
  expect(sluice.read('result.csv')).toMatch(/^\ufeffpath,file,line\r\n\/pay,.*site\.log,951\r\n/);

  await sluice.cells('line').last().click();
  await expect(sluice.details).toContainText('503 100 1000');
  await page.keyboard.press('Alt+ArrowLeft');
  await expect(sluice.cells('line')).toHaveText(['951', '1001']);
});

test('a long query leaves the window working, and can be cancelled', async ({ sluice }) => {
  const { page, run, choose } = await openSql(sluice);
  await run(
    'SELECT count(*) FROM logs a, logs b, logs c, logs d WHERE a.line + b.line + c.line + d.line = 1',
  );
  await sluice.filter('is:error');
  await expect(sluice.figure('Entries')).toHaveText('20');
  await sluice.button('Cancel').click();
  await expect(page.getByText('The query was cancelled.')).toBeVisible();
  await choose('Queries', 'Errors out of all entries');
  await expect(sluice.cells('errors')).toHaveText(['20']);
});

test('results are drawn, and saved queries and history outlast the window', async ({ sluice }) => {
  const { page, choose } = await openSql(sluice);
  await choose('Queries', 'Average duration by minute');
  await sluice.chart('query').getByRole('slider').press('End');
  await expect(page.locator('.chart-values')).toHaveText('2026-03-02 02:39:00avg1000');
  await sluice.button('Save the query').click();
  await page.getByRole('textbox', { name: 'Name' }).fill('Mine');
  await page.keyboard.press('Enter');
  await choose('Queries', 'Count by status');
  await sluice.button('Bars').click();
  await sluice.chart('query').getByRole('slider').press('End');
  await expect(page.locator('.chart-values')).toHaveText('503count20');
  await sluice.quit();

  const again = await openSql(sluice);
  await again.choose('Earlier queries', 'SELECT status');
  await expect(again.editor).toContainText('GROUP BY status');
  await again.choose('Queries', 'Mine');
  await expect(sluice.chart('query')).toContainText('avg by minute');
});

test('the lines are exported as Parquet, whole or by day', async ({ sluice }) => {
  const { page, choose } = await openSql(sluice);
  await sluice.willSaveAs('days');
  await choose('Export', 'Parquet, partitioned by day');
  await expect(page.getByText('Exported 1,000 rows to days')).toBeVisible();
  expect(existsSync(join(sluice.folder, 'days', 'day=2026-03-02'))).toBe(true);
  await sluice.willSaveAs('all.parquet');
  await sluice.chooseFromMenu('exportParquet');
  await expect(page.getByText('Exported 1,000 rows to all.parquet')).toBeVisible();
  expect(readFileSync(join(sluice.folder, 'all.parquet')).toString('latin1', 0, 4)).toBe('PAR1');
});
