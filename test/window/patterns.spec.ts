import { appLog } from '../support/app-log';
import { expect, test } from './sluice';

test('a pattern is kept or hidden through the filter, and Back undoes it', async ({ sluice }) => {
  const page = await sluice.open(sluice.write('app.log', appLog()));
  await page.getByRole('tab', { name: 'Patterns' }).click();
  const logins = sluice.rows.filter({ hasText: 'user <*> logged in' });
  await logins.locator('[data-column=pattern]').click();
  await expect(sluice.figure('Entries')).toHaveText('3,600');
  await sluice.chooseFromMenu('back');
  await logins.getByRole('button', { name: /^Hide/ }).click();
  await expect(sluice.figure('Entries')).toHaveText('3,826');
  await expect(sluice.rows).toHaveCount(4);
  await sluice.rows.filter({ hasText: 'odd' }).getByRole('button', { name: /^Copy/ }).click();
  await expect.poll(() => sluice.clipboard()).toContain('\n````text\n');
});

test('a click on Errors offers the distinct errors, which export and lead to their lines', async ({
  sluice,
}) => {
  const page = await sluice.open(sluice.write('app.log', appLog()));
  await sluice.figure('Errors').click();
  await expect(sluice.figure('Entries')).toHaveText('218');
  await page.getByRole('button', { name: 'Group them' }).click();
  await expect(sluice.rows).toHaveCount(2);
  await expect(sluice.rows.first()).toContainText('no gateway for 3600');
  await expect(sluice.rows.locator('.new-error')).toHaveCount(1);
  await sluice.willSaveAs('errors.csv');
  await sluice.button('Export this table as CSV').click();
  await expect(page.getByText('Exported 2 rows')).toBeVisible();
  expect(sluice.read('errors.csv')).toContain('\r\nconnection to <*> timed out after <*>,18,');
  await sluice.rows.last().locator('[data-column=example]').click();
  await expect(sluice.figure('Entries')).toHaveText('18');
});
