import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { commonLog, iisLog, javaLog } from './logs';
import { expect, test } from './sluice';

test("a new user gets from the sample's spike to the guilty lines without typing", async ({ sluice }) => {
  const page = await sluice.start();
  await page.getByText('Try the sample log').click();
  await sluice.settled();
  await expect(sluice.chart('volume')).toContainText('Requests per 30 min');

  await sluice.brush('latency', 0.93, 0.945);
  await expect(sluice.chips).toHaveText(['Mar 2, 20:30 – 21:30']);
  await expect(sluice.chart('volume')).toContainText('Requests per 30 s');
  await sluice.settled();
  await sluice.figure('p95').click();
  await expect(sluice.facet('route')).toHaveText([/^\/api\/checkout/]);
  await expect(sluice.facet('s-computername')).toHaveText([/^WEB02/]);
  await expect(sluice.cells('path').first()).toHaveText('/api/checkout');

  await sluice.button('Back').click();
  await sluice.button('Widen the time range').click();
  await expect(sluice.chips).toHaveText(['Mar 2, 19:30 – 22:30']);
});

test('charts share a cursor, narrow by bar, legend, brush and keys, take a log scale and save as PNG', async ({
  sluice,
}) => {
  const page = await sluice.open(sluice.write('site.log', iisLog()));
  const volume = sluice.chart('volume');
  await volume.getByRole('slider').hover({ position: { x: 1, y: 20 } });
  await expect(volume.locator('.chart-values')).toHaveText('Mar 1, 10:00 – 10:102xx105xx0');
  await expect(sluice.chart('latency').locator('.chart-values')).toContainText('p505 ms');
  await volume.getByRole('slider').click({ position: { x: 1, y: 20 } });
  await expect(sluice.figure('Entries')).toHaveText('10');
  await sluice.button('Clear the filter').click();
  await sluice.settled();

  await volume.getByRole('slider').focus();
  for (const key of ['Home', 'Shift+ArrowRight', 'Shift+ArrowRight', 'Enter']) await page.keyboard.press(key);
  await expect(sluice.figure('Entries')).toHaveText('30');
  await sluice.button('Clear the filter').click();
  await sluice.settled();

  await sluice.brush('histogram', 0.8, 0.999);
  await expect(sluice.chips).toHaveText([/^duration>=\d+ms$/, /^duration<\d+ms$/]);
  const least = Number(/\d+/.exec(await sluice.chips.first().innerText())[0]);
  await expect(sluice.figure('Entries')).toHaveText(String(1001 - least));
  await sluice.button('Clear the filter').click();
  await sluice.settled();

  const picture = () => volume.locator('canvas').evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
  const linear = await picture();
  await volume.getByRole('button', { name: 'Logarithmic scale' }).click();
  await expect.poll(picture).not.toBe(linear);

  await sluice.willSaveAs('chart.png');
  await volume.getByRole('button', { name: 'Save as PNG' }).click();
  await expect(page.getByText('Saved chart.png.')).toBeVisible();
  const png = readFileSync(join(sluice.folder, 'chart.png'));
  expect([png.toString('latin1', 1, 4), png.readUInt32BE(16) % 1200]).toEqual(['PNG', 0]);

  await volume.getByRole('button', { name: '5xx' }).click();
  await expect(sluice.figure('Entries')).toHaveText('20');
});

test('a log without durations charts its bytes or levels, and one without times has no chart', async ({
  sluice,
}) => {
  const page = await sluice.open(sluice.write('common.log', commonLog()));
  await expect(page.locator('.chart h2')).toHaveText([/^Requests per/, /^Bytes sent per/]);
  await sluice.willPick(sluice.write('app.log', javaLog()));
  await sluice.chooseFromMenu('open');
  await expect(page.locator('.chart h2')).toHaveText([/^Entries per/, 'Warnings and errors']);
  await expect(page.locator('.chart canvas')).toHaveCount(2);
  await sluice.willPick(sluice.write('notes.txt', 'just\nsome words\n'));
  await sluice.chooseFromMenu('open');
  await expect(sluice.cells('message')).toHaveText(['just', 'some words']);
  await expect(page.locator('.chart')).toHaveCount(0);
});

test('charts take the chosen interval, the groups tab follows its field, and zones go by their usual names', async ({
  sluice,
}) => {
  const page = await sluice.open(sluice.write('site.log', iisLog(2100)));
  const latency = sluice.chart('latency');
  await latency.getByRole('button', { name: 'by 15 min' }).click();
  await expect(page.getByRole('menuitemradio').nth(1)).toHaveText('1 minute');
  await page.getByRole('menuitemradio', { name: '1 minute' }).click();
  await expect(page.locator('.chart h2')).toHaveText([
    'Requests per minute',
    'Latency by minute',
    'Durations',
  ]);
  await latency.getByRole('button', { name: 'avg' }).click({ modifiers: ['Alt'] });
  await latency.getByRole('slider').press('Home');
  await expect(latency.locator('.chart-values')).toHaveText('Mar 1, 10:00 – 10:01avg1 ms');

  await page.getByRole('tab', { name: 'Clients' }).click();
  await sluice.button(/^Group by/).click();
  await expect(page.locator('.picker')).toContainText('from a sample of 2,000 entries');
  await expect(page.getByRole('option', { name: 'Status' })).toContainText('~100%');
  await page.getByRole('option', { name: 'Minute' }).click();
  await expect(page.getByRole('tab', { selected: true })).toHaveText('Groups');
  await expect(sluice.chart('daily-clients').locator('h2')).toHaveText('Distinct clients per minute');
  await expect(sluice.chart('daily-clients').getByRole('slider')).toHaveAttribute('aria-valuemax', '2099');

  for (const [typed, name, first] of [
    ['kolkata', 'Asia/Kolkata', '15:30'],
    ['kyiv', 'Europe/Kyiv', '12:00'],
    ['PST', 'America/Los Angeles', '02:00'],
    ['cet', 'Europe/Berlin', '11:00'],
  ]) {
    await sluice.chooseFromMenu('zone');
    await page.getByRole('dialog').getByRole('combobox').fill(typed);
    await expect(page.getByRole('option', { selected: true })).toContainText(name);
    await page.keyboard.press('Enter');
    await expect(sluice.cells('key').first()).toHaveText(`2026-03-01 ${first}`);
  }
});
