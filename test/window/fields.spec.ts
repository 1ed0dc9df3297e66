import AxeBuilder from '@axe-core/playwright';
import { wideLog } from '../support/wide-log';
import { expect, test } from './sluice';

test('a wide log opens with useful facets and columns, and any numeric field is ranged, charted and averaged', async ({
  sluice,
}) => {
  const path = sluice.write('wide.jsonl', wideLog(600));
  const page = await sluice.start();
  await sluice.resize(1100, 700);
  // Every set of headings that is ever over some rows.
  const seen = await page.evaluateHandle(() => {
    const sets = new Set<string>();
    const note = () => {
      const cells = document.querySelector('.grid-row')?.querySelectorAll<HTMLElement>('[data-column]') ?? [];
      if (cells.length > 0) sets.add([...cells].map(({ dataset }) => dataset.column).join());
      requestAnimationFrame(note);
    };
    note();
    return sets;
  });
  await sluice.willPick(path);
  await sluice.chooseFromMenu('open');
  await sluice.settled();
  await expect(page.locator('.facet h2')).toHaveText([
    'Level',
    'event',
    'cloud.region',
    'svc',
    'plan',
    'queue.depth',
  ]);
  expect(await seen.evaluate((sets) => [...sets])).toEqual(['time,level,event,cloud.region,svc,message']);

  const audit = async (...parts: string[]) => {
    const axe = new AxeBuilder({ page })
      .setLegacyMode()
      .options({ preload: false, resultTypes: ['violations'] });
    const { violations } = await parts.reduce((builder, part) => builder.include(part), axe).analyze();
    expect(violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')).toEqual([]);
  };
  await sluice.button('Add a field').click();
  await expect(page.locator('.picker')).toContainText('Entries with the field, of all 600 in the log');
  await page.keyboard.type('coupon');
  await expect(page.getByRole('option')).toHaveText(['coupon150']);
  await audit('.picker');
  await page.getByRole('combobox', { name: 'Find a field' }).fill('bal');
  await page.keyboard.press('Enter');

  const facet = page.locator('[data-facet=balance]');
  await expect(sluice.facet('balance')).toHaveText([
    '-60 to -4060',
    '-40 to -20120',
    '-20 to 0120',
    '0 – 20120',
    '20 – 40120',
    '40 – 6060',
  ]);
  await expect(facet).toContainText('Average -0.25');
  await facet.getByLabel('balance from').fill('-10.5');
  await page.keyboard.press('Enter');
  await expect(sluice.chips).toHaveText(['balance>=-10.5']);
  await expect(sluice.facet('balance').first()).toHaveText('-20 to 063');
  await sluice.facet('balance').first().click();
  await expect(sluice.chips).toHaveText(['balance>=-10.5', 'balance<0']);
  await expect(sluice.figure('Entries')).toHaveText('63');
  await facet.getByLabel('balance to').fill('1,5');
  await page.keyboard.press('Enter');
  await expect(facet.locator('input:invalid')).toHaveCount(1);
  await sluice.button('Clear the filter').click();
  await expect(facet.locator('input:invalid')).toHaveCount(0);
  await expect(facet.getByLabel('balance from')).toHaveValue('');

  await sluice
    .facet('balance')
    .first()
    .click({ modifiers: ['Alt'] });
  await expect(sluice.figure('Entries')).toHaveText('540');
  await sluice.button('Back').click();
  await facet.hover();
  await sluice.button('List the values of balance').click();
  await expect(sluice.facet('balance').first()).toHaveText('-503');
  await facet.hover();
  await sluice.button('Show balance in ranges').click();

  await sluice.button('Chart balance').click();
  const chart = sluice.chart('field');
  await chart.getByRole('button', { name: /^by / }).click();
  await page.getByRole('menuitemradio', { name: '1 minute' }).click();
  await expect(chart.locator('h2')).toHaveText('balance by minute');
  await chart.getByRole('slider').press('Home');
  await expect(chart.locator('.chart-values')).toContainText('avg-35.25');
  await expect(chart.getByRole('button', { name: 'Logarithmic scale' })).toBeDisabled();

  await page.getByRole('tab', { name: 'Groups' }).click();
  const measure = async (field: string) => {
    await sluice.button(/^Measure/).click();
    await page.getByRole('option', { name: field, exact: true }).click();
  };
  await measure('risk');
  await expect(page.getByText('The figures of risk are without 30 text values.')).toBeVisible();
  await page.emulateMedia({ colorScheme: 'dark' });
  await audit('.charts', '[data-facet=balance]', '.results-bar', '.table-note');
  await measure('queue.depth');
  await expect(sluice.cells('max')).toHaveText(['98', '89', '99']);
  await sluice.willSaveAs('depth.csv');
  await sluice.button('Export this table as CSV').click();
  await expect(page.getByText('Exported 3 rows')).toBeVisible();
  expect(sluice.read('depth.csv')).toContain('\r\nerror,12,12,74,49,99,99\r\n');
  await sluice.cells('max').last().click();
  await expect(sluice.chips).toHaveText(['level:error', 'queue.depth>=99']);
  await expect(sluice.figure('Entries')).toHaveText('6');

  await expect
    .poll(() => JSON.parse(sluice.read('profile/state.json')).logs[0].view)
    .toMatchObject({ charted: 'balance', interval: 60_000, clients: { of: 'queue.depth' } });
  await sluice.button('Stop charting balance').click();
  await expect(chart).toHaveCount(0);
});
