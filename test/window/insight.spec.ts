import { appLog } from '../support/app-log';
import { expect, test } from './sluice';

test('the sample log opens with its incident, which leads to its lines and to a ticket', async ({
  sluice,
  sample,
}) => {
  const page = await sluice.open(sample);
  const card = page.locator('.incident-card');
  await expect(card).toContainText('Mar 2, 20:42 – 21:14');
  await expect(card).toContainText('/api/checkout is 99');
  await expect(sluice.chart('volume').locator('.incident-mark')).toHaveCount(2);

  await sluice.button('List the incidents').click();
  const [worst, scan] = [page.locator('.finding').first(), page.locator('.finding').last()];
  await expect(worst.locator('code')).toHaveText(['/api/checkout', 'WEB02']);
  await expect(scan.locator('code')).toHaveText(['203.0.113.99']);
  await worst.getByRole('button', { name: 'Copy as Markdown' }).click();
  await expect
    .poll(() => sluice.clipboard())
    .toMatch(/^### Incident[^]*Filter: `time>=[^]*```text\n.*checkout/);

  const lines = /[\d,]+/.exec(await worst.getByRole('button', { name: /^Show/ }).innerText())[0];
  await card.getByRole('button').first().click();
  await expect(sluice.figure('Entries')).toHaveText(lines);
  await sluice.chooseFromMenu('explain');
  await expect(page.locator('.finding code').first()).toHaveText('/api/checkout');

  await sluice.chart('volume').waitFor();
  await sluice.filter('time>=2026-03-02T20:42 time<2026-03-02T21:14');
  await sluice.button('Compare').click();
  await expect(page.getByRole('region', { name: 'p95' }).locator('code')).toHaveText(['/api/checkout']);
  await page.getByRole('button', { name: /POST \/api\/checkout 503/ }).click();
  await expect(sluice.cells('status').first()).toHaveText('503');
});

test('two files are compared, and a side that is no filter says why', async ({ sluice }) => {
  const [before, after] = appLog()
    .split(/^(?=2026-03-01 11:00:00)/m, 1)
    .concat(appLog().replace(/^[^]*?\n(?=2026-03-01 11:00:00)/, ''));
  sluice.write('logs/1.log', before);
  sluice.write('logs/2.log', after);
  const page = await sluice.open(`${sluice.folder}/logs`);
  await sluice.chooseFromMenu('compare');
  await expect(page.getByRole('region', { name: 'New errors' }).locator('code')).toHaveText([
    /IllegalStateException/,
  ]);
  await page.getByRole('textbox', { name: 'After' }).fill('levle:warn');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('alert')).toContainText('Did you mean "level"?');
});
