import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import AxeBuilder from '@axe-core/playwright';
import { connect } from '../../spark/client/connect';
import { iisLog } from '../window/logs';
import { expect, test } from '../window/sluice';
import { SPARK, startRelay, token } from './relay';

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath ?? entry.path, entry.name));

test('a log on a cluster is connected to, narrowed, exported and remembered, without its token', async ({
  sluice,
}) => {
  const relay = await startRelay();
  const secret = token ?? 'a-token-that-this-server-ignores';
  const log = sluice.write('site.log', iisLog(300));
  let page = await sluice.open(log);
  const errors = await sluice.figure('Errors').textContent();
  await sluice.willSaveAs('here.csv');
  await sluice.filter('is:error');
  await sluice.chooseFromMenu('exportCsv');
  await page.getByText('Exported').waitFor();
  const dialog = () => page.getByRole('dialog', { name: 'Connect to Spark' });

  await test.step('a mistake is shown in the dialog', async () => {
    await sluice.chooseFromMenu('connect');
    await dialog().getByLabel('address').fill(`${relay.target.address}/;token=${secret}`);
    await dialog().getByLabel('Path').fill(`${log}.absent`);
    await expect(dialog().getByLabel('address')).toHaveValue(relay.target.address);
    await sluice.button('Connect').click();
    await expect(dialog().getByRole('alert')).toContainText('site.log.absent');
    const axe = new AxeBuilder({ page }).setLegacyMode().include('.modal').options({ preload: false });
    expect((await axe.analyze()).violations).toEqual([]);
    await dialog().getByLabel('Path').fill(log);
    await page.keyboard.press('Enter');
    await expect(page).toHaveTitle(`site.log on ${relay.place} – Sluice`);
  });

  await test.step('it has its own tab and view, and the same numbers', async () => {
    await expect(sluice.figure('Entries')).toHaveText('300');
    await expect(page.locator('.log-tab')).toHaveText(['site.log', `site.log on ${relay.place}`]);
    await expect(page.locator('.status-bar')).toContainText(`Spark at ${relay.place}`);
    await page.locator('[data-figure=Errors]').click();
    await expect(sluice.figure('Entries')).toHaveText(errors);
    await sluice.rows.first().click();
    await sluice.details.getByRole('button', { name: 'Bookmark the line' }).click();
    await sluice.willSaveAs('there.csv');
    await sluice.button('Export').click();
    await expect(page.getByRole('menuitem', { name: 'Parquet', exact: true })).toBeDisabled();
    await page.getByRole('menuitem', { name: 'CSV, every field' }).click();
    await page.getByText(`Exported ${errors} rows to there.csv`).waitFor();
    expect(sluice.read('there.csv')).toBe(sluice.read('here.csv'));
    await expect(sluice.button('Follow')).toHaveAttribute('title', /cannot be followed/);
    await expect(page.getByRole('tab', { name: 'Insight' })).toBeDisabled();
    await sluice.filterBox.fill('pattern:x');
    await expect(page.getByText('need a log on this machine')).toBeVisible();
    await sluice.filter('is:error');
    await sluice.settled();
  });

  await test.step('jobs can be cancelled, and a lost connection taken up again', async () => {
    relay.silence();
    await page.getByRole('tab', { name: 'Endpoints' }).click();
    await sluice.button('Cancel the jobs').click();
    await expect(page.getByRole('tabpanel')).toContainText('Cancelled');
    relay.cut();
    await sluice.button('Run them again').click();
    await expect(page.locator('.banner')).toContainText(
      `The connection to Spark at ${relay.place} was lost.`,
    );
    await sluice.settled();
    relay.mend();
    await sluice.button('Reconnect').click();
    await expect(sluice.cells('count').first()).toBeVisible();
    await expect(page.locator('.banner')).toHaveCount(0);
  });

  await test.step('the lines are saved as a table, which Spark SQL reads', async () => {
    const table = `window_${process.pid}`;
    await sluice.chooseFromMenu('saveTable');
    await page.getByLabel('Table name').fill(table);
    await page.keyboard.press('Enter');
    await page.getByText(`Saved ${errors} rows as the table ${table}.`).waitFor();
    await page.getByRole('tab', { name: 'SQL' }).click();
    await page.getByLabel('SQL query').press('ControlOrMeta+a');
    await page.keyboard.type(`SELECT count_if(error) FROM \`${table}\``);
    await sluice.button('Run').click();
    await expect(sluice.rows).toHaveText([errors]);
    const session = await connect({ address: SPARK });
    await session.query(`DROP TABLE ${table}`).finally(() => session.close());
    await sluice.button('Queries').click();
    await page.getByRole('menuitem', { name: 'Distinct clients by day' }).click();
    await expect(sluice.rows).toContainText(['2026-03-01']);
    await page.getByRole('tab', { name: 'Lines' }).click();
  });

  await test.step('the next run connects only when asked, and asks for the token again', async () => {
    await sluice.quit();
    const profile = filesIn(join(sluice.folder, 'profile'));
    expect(profile).toContain(sluice.statePath);
    const holdsToken = (path) =>
      ['utf8', 'utf16le'].some((encoding) => readFileSync(path).includes(secret, 0, encoding));
    expect(profile.filter(holdsToken)).toEqual([]);

    const { connections } = relay;
    page = await sluice.start();
    const tab = page.getByRole('button', { name: `site.log on ${relay.place}`, exact: true });
    await expect(page.locator('.log-tab')).toHaveCount(2);
    await expect(page).toHaveTitle('site.log – Sluice');
    await sluice.settled();
    expect(relay.connections).toBe(connections);
    await tab.click();
    if (token) {
      await expect(dialog().getByRole('alert')).toContainText('asks for a token');
      await expect(dialog().getByLabel('Token')).toBeFocused();
      await page.keyboard.type(token);
      await page.keyboard.press('Enter');
    }
    await expect(sluice.figure('Entries')).toHaveText(errors);
    await expect(page.locator('.grid-row.bookmarked')).toHaveCount(1);
    await expect(page.locator('.log-tab')).toHaveCount(2);
  });
  await sluice.quit();
  relay.close();
});
