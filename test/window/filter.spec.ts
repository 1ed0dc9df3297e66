import { appendFileSync } from 'node:fs';
import { iisLog } from './logs';
import { expect, test } from './sluice';

test('the filter bar completes fields and values, and shows a mistake where it is', async ({ sluice }) => {
  const page = await sluice.open(sluice.write('site.log', iisLog()));
  await page.keyboard.press('/');
  await page.keyboard.type('meth');
  await page.keyboard.press('Tab');
  await expect(page.getByRole('option')).toHaveText(['GET980', 'POST20']);
  for (const key of ['ArrowDown', 'ArrowDown', 'Enter', 'Enter']) await page.keyboard.press(key);
  await expect(sluice.filterBox).toHaveValue('method:POST');
  await expect(sluice.figure('Entries')).toHaveText('20');

  await page.keyboard.type(' stauts:200');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('alert')).toContainText('Did you mean "status"?');
  await expect(page.locator('.filter-mirror mark')).toHaveText('stauts');
  await expect(sluice.figure('Entries')).toHaveText('20');
  await page.keyboard.press('Escape');
  await expect(sluice.chips).toHaveText(['method:POST']);
  await expect(page.getByRole('grid')).toBeFocused();
});

test('filters are remembered and saved, and Back and Forward walk through them', async ({ sluice }) => {
  const page = await sluice.open(sluice.write('site.log', iisLog()));
  await sluice.filter('status:503 OR duration<=10');
  await sluice.button('Save the filter…').click();
  await page.getByRole('textbox', { name: 'Name' }).fill('Odd ones');
  await page.keyboard.press('Enter');
  await sluice.facet('client').filter({ hasText: '10.0.0.1' }).click();
  await expect(sluice.figure('Entries')).toHaveText('13');
  await sluice.filter('nowhere');
  await expect(page.getByText('Nothing matches this filter')).toBeVisible();

  await sluice.button('Go back').click();
  await expect(sluice.figure('Entries')).toHaveText('13');
  await page.keyboard.press('Alt+ArrowLeft');
  await expect(sluice.figure('Entries')).toHaveText('30');
  await sluice.button('Forward').click();
  await expect(sluice.figure('Entries')).toHaveText('13');

  await sluice.button('Clear the filter').click();
  await sluice.filterBox.click();
  await expect(page.getByRole('option')).toContainText(['Odd ones', 'nowhere']);
  await page.getByRole('option', { name: 'Odd ones' }).click();
  await expect(sluice.figure('Entries')).toHaveText('30');
});

test('a stale result never appears under a newer filter', async ({ sluice, sample }) => {
  const page = await sluice.open(sample);
  // Every state that the page passes through is checked, not only the one that it settles in.
  await page.evaluate(() => {
    const texts = (selector) => [...document.querySelectorAll(selector)].map((node) => node.textContent);
    window['seen'] = new Set();
    new MutationObserver(() => {
      const filter = document.querySelector('.chip')?.textContent;
      const shown = [
        ...texts('[data-column=status], [data-facet=status] .clip > bdi'),
        ...texts('[data-chart=volume] .legend button'),
      ];
      if (filter) for (const status of shown) window['seen'].add(`${filter} ${status[0]}`);
    }).observe(document.body, { subtree: true, childList: true, characterData: true });
  });
  for (const filter of ['status:2xx raw~"a.*z"', 'status:5xx', 'status:3xx raw~"e.*o"', 'status:4xx'])
    await sluice.filter(filter);
  await sluice.settled();
  await page.keyboard.press('Alt+ArrowLeft');
  await expect(sluice.cells('status').first()).toHaveText(/^3/);
  const seen = await page.evaluate(() => [...window['seen']]);
  expect(seen).toContain('status:4xx 4');
  expect(seen.filter((pair) => !/^status:(\d)xx \1$/.test(pair))).toEqual([]);
});

test('a filter is taken as people type it, and one that matches nothing is explained', async ({ sluice }) => {
  const line = (minute, level, msg) =>
    `{"time":"2026-03-01T10:${minute}:00Z","level":"${level}","msg":"${msg}"}\n`;
  const log =
    line('00', 'info', 'caf\\u00e9 opened') +
    line(20, 'warn', 'why not') +
    line(30, 'error', 'SQLException: pool exhausted');
  const path = sluice.write('app.jsonl', log);
  const page = await sluice.open(path);
  const keeps = async (filter, messages) => {
    await sluice.filter(filter);
    await expect(sluice.cells('message')).toHaveText(messages);
  };
  await keeps('level = error or CAFÉ', [/opened/, /pool/]);
  await keeps('SQLException: pool exhausted', [/pool/]);
  await keeps('time > 2026-03-01 10:10 && level in (warn, info)', [/why/]);
  await expect(sluice.chips).toHaveText(['time > 2026-03-01 10:10', 'level in (warn, info)']);

  await keeps('why not', [/why/]);
  await sluice.facet('level').filter({ hasText: 'warn' }).click();
  await expect(sluice.chips).toHaveText(['"why"', '"not"', 'level:warn']);
  await expect(sluice.cells('message')).toHaveText([/why/]);

  await keeps('level >= warn tenant:7', []);
  const said = page.getByRole('status').filter({ hasText: 'Nothing matches' });
  await expect(said).toContainText('level is at least “warn”, and the text has “tenant:7”');
  await expect(said).toContainText('There is no field “tenant”');

  await keeps('time > -15m', [/why/, /pool/]);
  await sluice.button('Follow').click();
  appendFileSync(path, line(40, 'info', 'later'));
  await expect(sluice.cells('message')).toHaveText([/pool/, /later/]);
  await expect(sluice.chips).toHaveText(['time > -15m']);
});
