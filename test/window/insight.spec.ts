import { appLog } from '../support/app-log';
import { shopLogs } from '../support/shop-logs';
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

test('an access log is tied to its application, and a failed request leads there by id or by time', async ({
  sluice,
}) => {
  for (const [name, text] of Object.entries(shopLogs())) sluice.write(`shop/${name}.log`, text);
  const page = await sluice.open(`${sluice.folder}/shop`);
  await expect(page.locator('.incident-card')).toContainText(
    '500s on /api/orders from 10:28; at the same time `SQLException: pool exhausted` first appears in app.log',
  );
  const banner = page.locator('.banner.detour');

  await sluice.filter('status:500 time>=2026-05-04T10:30');
  await sluice.rows.first().click({ position: { x: 30, y: 10 } });
  await sluice.details.getByRole('button', { name: 'The application’s entries' }).click();
  await expect(banner).toContainText('Matched by id: every line with rq-3600');
  await expect(sluice.rows).toHaveCount(2);

  // The visitor's name is in both logs too, but is no id of one request.
  await sluice.filter('status:500 time>=2026-05-04T10:31:30');
  await expect(sluice.rows.first()).toContainText('10:31:30');
  await sluice.rows.first().click({ position: { x: 30, y: 10 }, button: 'right' });
  await page.getByRole('menuitem', { name: 'The application’s entries' }).click();
  await expect(banner).toContainText('Matched by time');
  await expect(sluice.figure('Entries')).toHaveText('10');
  await expect(sluice.details).toContainText('pool exhausted');
});

test('a silence opens on the last line before it', async ({ sluice }) => {
  const page = await sluice.open(sluice.write('access.log', shopLogs({ isSilent: true }).access));
  await page
    .getByRole('button', { name: /Silence: no entries for 5 min, usually 120 a minute/ })
    .first()
    .click();
  await expect(page.locator('.banner.detour')).toContainText('The last lines before a silence of 5 min');
  await expect(sluice.details).toContainText('Line 4,800');
});
