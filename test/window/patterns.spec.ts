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
