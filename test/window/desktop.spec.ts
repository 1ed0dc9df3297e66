import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { iisLog, javaLog } from './logs';
import { expect, test } from './sluice';

test('a second launch hands its log to the first window, and each log keeps its own filter', async ({
  sluice,
}) => {
  const page = await sluice.open(sluice.write('site.log', iisLog()), { filter: 'is:error' });
  sluice.write('app.log', javaLog());
  const binary = await sluice.electron.evaluate(() => process.execPath);
  const second = spawn(binary, sluice.arguments(['app.log'], { filter: 'level:info' }), {
    cwd: sluice.folder,
    stdio: 'ignore',
  });
  await once(second, 'exit');
  await expect(sluice.figure('Entries')).toHaveText('90');

  await page.keyboard.press('Control+Tab');
  await expect(sluice.figure('Entries')).toHaveText('20');
  await sluice.button('Close site.log').click();
  await expect(page).toHaveTitle('app.log – Sluice');
  await sluice.chooseFromMenu('close');
  await expect(page.getByRole('navigation', { name: 'Recent logs' }).getByRole('button')).toHaveText([
    /^app.log/,
    /^site.log/,
  ]);
  await sluice.electron.evaluate(
    ({ Menu }) => void Menu.getApplicationMenu().getMenuItemById('recent').submenu.items[1].click(),
  );
  await expect(sluice.figure('Entries')).toHaveText('20');
});

test('the palette runs commands from the keyboard, and one zone holds for every panel', async ({
  sluice,
}) => {
  const page = await sluice.open(sluice.write('site.log', iisLog()), {
    filter: 'time>=2026-03-01T10:00Z time<2026-03-01T20:00Z',
  });
  const choose = async (text) => {
    await page.getByRole('dialog').getByRole('combobox').fill(text);
    await expect(page.getByRole('option', { selected: true })).toContainText(text, { ignoreCase: true });
    await page.keyboard.press('Enter');
  };
  await page.keyboard.press('ControlOrMeta+k');
  await choose('display zone');
  await choose('tokyo');
  await expect(sluice.cells('time').first()).toHaveText('03-01 19:00:00');
  await expect(sluice.chips).toHaveText(['Mar 1, 19:00 – Mar 2, 05:00']);
  await page.keyboard.press('ArrowDown');
  await expect(sluice.details).toContainText('2026-03-01 19:00:00');
  await sluice.chart('volume').getByRole('slider').press('Home');
  await expect(page.locator('.chart-values').first()).toContainText('Mar 1, 19:00');

  await page.keyboard.press('ControlOrMeta+k');
  await choose('25 slowest');
  await expect(sluice.cells('key').first()).toHaveText('/items/598');
  await page.getByRole('grid').press('ArrowDown');
  await page.keyboard.press('Enter');
  await expect(sluice.cells('path')).toHaveText(['/items/598']);
  await expect(page.getByRole('grid')).toBeFocused();
});

test('reopening a log restores its filter, columns, bookmarks and panes', async ({ sluice }) => {
  const path = sluice.write('site.log', iisLog());
  let page = await sluice.open(path);
  await sluice.rows.nth(7).click();
  await page.keyboard.press('b');
  await page.getByRole('textbox', { name: 'Note' }).fill('It began here');
  await sluice.heading('Status').getByRole('button').press('Shift+ArrowLeft');
  await sluice.figure('Errors').click();
  const facetsWidth = async () => Math.round((await page.locator('.facets').boundingBox()).width);
  const { x, y } = await page.getByRole('separator', { name: 'Resize the facets' }).boundingBox();
  await page.mouse.move(x, y + 100);
  await page.mouse.down();
  await page.mouse.move(360, y + 100, { steps: 3 });
  await page.mouse.up();
  await expect.poll(facetsWidth).toBeCloseTo(360, -1);
  await page.keyboard.press('ControlOrMeta+j');
  await expect(page.locator('.chart')).toHaveCount(0);
  await sluice.quit();

  page = await sluice.open(path);
  await expect(sluice.chips).toHaveText(['is:error']);
  await expect(page.getByRole('columnheader').first()).toHaveText('Status');
  await expect(page.locator('.chart')).toHaveCount(0);
  await expect.poll(facetsWidth).toBeCloseTo(360, -1);
  await sluice.button(/^It began here/).click();
  await expect(page.getByRole('region', { name: 'Bookmarks' })).toContainText('03-01 10:07:00 · line 9');
  await expect(page.locator('.grid-row.bookmarked[aria-selected=true]')).toContainText('/items/7');
});

test('damaged stored state is set aside with a message', async ({ sluice }) => {
  sluice.write('profile/state.json', '{"version":1,"logs":[{"pa');
  const page = await sluice.open(sluice.write('site.log', iisLog()));
  await expect(page.getByRole('alert')).toContainText('set aside');
  await sluice.quit();
  const aside = readdirSync(join(sluice.folder, 'profile')).find((name) =>
    name.startsWith('state.json.damaged'),
  );
  expect(sluice.read(`profile/${aside}`)).toBe('{"version":1,"logs":[{"pa');
  expect(JSON.parse(sluice.read('profile/state.json')).version).toBe(1);
});

test('a filter that does not fit the log says so, and can be cleared', async ({ sluice }) => {
  const page = await sluice.start([sluice.write('site.log', iisLog())], { filter: 'staus:500' });
  await expect(page.getByRole('alert')).toContainText('There is no field "staus"');
  await page.getByRole('alert').getByRole('button', { name: 'Clear the filter' }).click();
  await expect(sluice.figure('Entries')).toHaveText('1,000');
});
