import { iisLog, javaLog } from './logs';
import { expect, test } from './sluice';

const selected = (sluice) => sluice.page.locator('.grid-row[aria-selected=true]');
const entry = (second: number, text: string, level = 'INFO') =>
  `${new Date(Date.UTC(2026, 2, 1, 10, 0, second)).toISOString()} ${level} [main] shop.App - ${text}\n`;

/** Selects text as a drag does, and gives its middle. */
async function dragOver(sluice, cell, text: string) {
  const { left, right, y } = await cell.evaluate((element, text) => {
    const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
    while (walker.nextNode() && !walker.currentNode.textContent.includes(text));
    const [range, at] = [document.createRange(), walker.currentNode.textContent.indexOf(text)];
    range.setStart(walker.currentNode, at);
    range.setEnd(walker.currentNode, at + text.length);
    const { left, right, top } = range.getBoundingClientRect();
    return { left, right, y: top + 6 };
  }, text);
  await sluice.page.evaluate(() => getSelection().removeAllRanges());
  await sluice.page.mouse.move(left + 1, y);
  await sluice.page.mouse.down();
  await sluice.page.mouse.move(right - 1, y, { steps: 3 });
  await sluice.page.mouse.up();
  return [(left + right) / 2, y];
}

async function withText(sluice, cell, text: string, item: string) {
  await sluice.page.mouse.click(...(await dragOver(sluice, cell, text)), { button: 'right' });
  await sluice.page.getByRole('menuitem', { name: item }).click();
}

/** The mark is drawn, and no ancestor cuts it off. */
const expectInSight = (mark) => expect(mark).toBeInViewport({ ratio: 0.95 });

test('Find counts and steps without filtering, and so do highlights', async ({ sluice }) => {
  const page = await sluice.open(sluice.write('site.log', iisLog()));
  const [box, tally] = [
    page.getByRole('searchbox', { name: 'Find' }),
    page.locator('.find-bar [role=status]'),
  ];
  await page.keyboard.press('ControlOrMeta+f');
  await page.keyboard.type('/PAY');
  await expect(tally).toHaveText('1 of 20');
  await expect(selected(sluice).locator('mark')).toHaveText('/pay');
  await expect(sluice.figure('Entries')).toHaveText('1,000');
  await expect(page.locator('.find-marks path')).toHaveAttribute('d', /^(M[^M]+){20}$/);
  await sluice.beforeAnyAnswer(async () => {
    for (const key of ['Enter', 'Enter', 'F3']) await page.keyboard.press(key);
  });
  await expect(tally).toHaveText('4 of 20');
  for (const key of ['Shift+Enter', 'Shift+F3', 'Shift+F3', 'Shift+F3']) await page.keyboard.press(key);
  await expect(tally).toHaveText('20 of 20');
  await expect(selected(sluice)).toBeInViewport({ ratio: 0.9 });

  await sluice.button('Regular expression').click();
  await box.fill('items/(9');
  await expect(tally).toHaveText('Unterminated group');
  await box.fill('items/9\\d\\b');
  await expect(tally).toHaveText('1 of 9');
  await sluice.filter('client:10.0.0.1');
  await expect(tally).toHaveText('2 matches');
  await box.press('Escape');
  await expect(page.locator('mark')).toHaveCount(0);
  await page.keyboard.press('/');
  await expect(sluice.filterBox).toBeFocused();
  await sluice.filter('');

  await page.keyboard.press('ControlOrMeta+k');
  await page.keyboard.type('highlight text');
  await page.keyboard.press('Enter');
  await page.getByLabel('Text to highlight').fill('items/77');
  await page.keyboard.press('Enter');
  await sluice.button('Next items/77').click();
  await expect(selected(sluice)).toContainText('/items/77');
  await page.keyboard.press('Escape');
  await page.getByRole('grid').press('h');
  await expect(selected(sluice)).toContainText('/items/770');
  await page.keyboard.press('Shift+H');
  await expect(sluice.details.getByRole('heading').first()).toHaveText('Line 79');
});

test('a match is in sight wherever in the entry it lies', async ({ sluice }) => {
  const filler = (words: number) => 'lorem ipsum '.repeat(words);
  const frames = Array.from({ length: 900 }, (_, at) => `\n\tat org.apache.Deep.call${at}(Deep.java:1)`);
  const log = [
    entry(0, `${filler(40)}needle past the ellipsis`),
    entry(1, `failed${frames.join('')}\n\tat org.apache.Needle.run(N.java:1)${frames[0].repeat(3)}`, 'ERROR'),
    entry(2, `${filler(9000)}needle in a long line ${filler(500)}`),
    entry(3, 'in another field').replace('[main]', '[needle-1]'),
    entry(4, 'nothing here'),
  ];
  const page = await sluice.open(sluice.write('app.log', log.join('')));
  await sluice.resize(1100, 700);
  await sluice.filter('needle');
  await expect(sluice.rows).toHaveCount(4);
  for (const at of [0, 1, 2, 3]) {
    await expectInSight(sluice.rows.nth(at).locator('mark').first());
    await sluice.rows.nth(at).click({ position: { x: 30, y: 10 } });
    await expect(sluice.details.getByRole('heading').first()).toHaveText(`Line ${[1, 2, 907, 908][at]}`);
    await expectInSight(sluice.details.locator('mark').first());
    await expectInSight(sluice.rows.nth(at).locator('mark').first());
  }

  await page.keyboard.press('Escape');
  await sluice.button('Raw').click();
  await sluice.button('Wrap long lines').click();
  for (const at of [0, 1, 2]) await expectInSight(sluice.rows.nth(at).locator('mark').last());
  await sluice.rows.first().hover({ position: { x: 200, y: 10 } });
  await page.mouse.wheel(3300, 0);
  await expectInSight(sluice.rows.first().locator('mark').first());
});

test('selected text is copied, found, kept, excluded, highlighted and followed', async ({ sluice }) => {
  const orders = [entry(0, 'took req-12'), entry(1, 'took req-123'), entry(5, 'gave up req-12')];
  const page = await sluice.open(sluice.write('worker.log', entry(2, 'retried req-12') + entry(3, 'idle')));
  await sluice.willPick(sluice.write('orders.log', orders.join('')));
  await sluice.chooseFromMenu('open');
  await expect(sluice.rows).toHaveCount(3);
  const first = sluice.cells('message').first();

  await dragOver(sluice, first, 'ok req');
  await page.keyboard.press('ControlOrMeta+c');
  await expect.poll(() => sluice.clipboard()).toBe('ok req');
  await expect(sluice.details).toBeHidden();
  await withText(sluice, first, 'took', 'Copy the text');
  await expect.poll(() => sluice.clipboard()).toBe('took');
  await withText(sluice, first, 'took', 'Exclude lines with it');
  await expect(sluice.cells('message')).toHaveText(['gave up req-12']);
  await sluice.button('Back').click();
  await expect(sluice.rows).toHaveCount(3);
  await withText(sluice, first, 'took', 'Keep lines with it');
  await expect(sluice.rows).toHaveCount(2);
  await withText(sluice, first, 'req-12', 'Find it');
  await expect(page.getByRole('searchbox', { name: 'Find' })).toBeFocused();
  await expect(page.getByText('1 of 2')).toBeVisible();
  await page.keyboard.press('Escape');
  await withText(sluice, first, 'req', 'Highlight it');
  await expect(first.locator('mark[data-colour=green]')).toHaveText('req');
  await sluice.button('Highlights').click();
  await sluice.button('Remove req').click();
  await page.keyboard.press('Escape');

  await withText(sluice, sluice.details.locator('[data-field=message]'), 'req-12', 'Follow it as an id');
  await expect(sluice.cells('message')).toHaveText(['took req-12', 'gave up req-12']);
  await sluice.button('1 in worker.log').click();
  await expect(sluice.cells('message')).toHaveText(['retried req-12']);
  await sluice.button('Merge by time').click();
  await expect(sluice.cells('message')).toHaveText(['took req-12', 'retried req-12', 'gave up req-12']);
});

test('entries around matches are dimmed and exported, and a line in context keeps its marks', async ({
  sluice,
}) => {
  const page = await sluice.open(sluice.write('app.log', javaLog(400)));
  await sluice.filter('"order 19 " OR "order 49 "');
  await sluice.button('More ways to read').click();
  await page.getByRole('menuitemradio', { name: '1 before and after' }).click();
  const orders = [18, 19, 20, 48, 49, 50];
  await expect(sluice.cells('message')).toHaveText(orders.map((n) => new RegExp(`^order ${n} `)));
  await expect(page.locator('.grid-row.context')).toHaveCount(4);
  await expect(page.locator('[data-divider]')).toContainText('order 48');
  await expect(sluice.figure('Entries')).toHaveText('2');
  await sluice.willSaveAs('around.log');
  await sluice.chooseFromMenu('exportRaw');
  await expect(page.getByText('Exported 6 rows')).toBeVisible();

  await sluice.rows.nth(1).click({ position: { x: 30, y: 10 } });
  await sluice.button('Show in context').click();
  await expect(sluice.cells('message').filter({ hasText: 'order 15 ' })).toBeVisible();
  await expect(selected(sluice).locator('mark')).toHaveText('order 19');
  const banner = page.locator('.detour');
  await page.getByRole('grid').press('ArrowDown');
  await expect(banner).toBeVisible();
  await page.keyboard.press('End');
  await expect(banner).toBeHidden();
  await page.keyboard.press('Alt+ArrowLeft');
  await sluice.button('Show in context').click();
  await expect(selected(sluice)).toContainText('order 19');
  await sluice.button('Next error').click();
  await expect(banner).toBeHidden();
  await expect(sluice.rows.locator('mark').first()).toHaveText('order 19');
});

test('a trace opens in place in the reading layout, and the details are searched', async ({ sluice }) => {
  const library = '\tat org.apache.catalina.Valve.invoke(Valve.java:1)\n';
  const long = `\tat shop.${'very.'.repeat(40)}Store.write(Store.java:7)\n`;
  const trace = `java.lang.IllegalStateException: no stock\n\tat shop.Orders.place(Orders.java:42)\n${library.repeat(30)}Caused by: java.io.IOException: disk full\n${long}`;
  const page = await sluice.open(
    sluice.write(
      'app.log',
      javaLog() + entry(200, 'last', 'ERROR').replace('T', ' ').replace('Z', '') + trace,
    ),
  );
  await sluice.resize(1100, 700);
  await page.getByRole('grid').press('End');
  const messageWidth = async () => (await sluice.cells('message').first().boundingBox()).width;
  await expect(sluice.details).toBeVisible();
  await expect.poll(messageWidth).toBeGreaterThan(270);
  await page.keyboard.press('l');
  await expect(page.locator('.figures, [data-chart], [data-facet]')).toHaveCount(0);
  await expect.poll(messageWidth).toBeGreaterThan(600);

  await page.keyboard.press('Enter');
  const opened = selected(sluice).locator('.below');
  await expect(opened.locator('.root')).toHaveText('Caused by: java.io.IOException: disk full');
  await expectInSight(opened.locator('.frame').last());
  expect((await opened.locator('.frame').last().boundingBox()).height).toBeGreaterThan(30);
  await page.keyboard.press('ControlOrMeta+f');
  await page.keyboard.type('disk');
  await expect(page.getByText('11 of 11')).toBeVisible();
  for (const colorScheme of ['light', 'dark'] as const) {
    await page.emulateMedia({ colorScheme });
    await sluice.audit('reading');
  }
  await page.keyboard.press('Escape');
  await opened.getByRole('button', { name: '30 library frames' }).click();
  await expect(opened.locator('.library')).toHaveCount(30);
  await opened.hover({ position: { x: 50, y: 50 } });
  await page.mouse.wheel(0, 5000);
  await expectInSight(opened.locator('.frame').last());

  await page.getByLabel('Search the details').fill('thre');
  await expect(sluice.details.locator('.field dt')).toHaveText(['thread']);
  await sluice.button('Show thread as a column').click();
  await expect(sluice.cells('thread').first()).toHaveText('main');
  await sluice.button('Reading layout').click();
  await expect(sluice.figure('Entries')).toHaveText('101');
});

test('merged lines show their file, pauses and the time between them', async ({ sluice }) => {
  const paths = [
    sluice.write('a/app.log', entry(0, 'a1') + entry(2, 'a2') + entry(7502, 'a3')),
    sluice.write('b/app.log', entry(1, 'b1') + entry(7503, 'b2')),
  ];
  const page = await sluice.start(paths);
  await expect(sluice.cells('file')).toHaveText(['a', 'b', 'a', 'a', 'b'].map((name) => `${name}/app.log`));
  const colours = await page
    .locator('.file-name')
    .evaluateAll((all) => all.map((name) => getComputedStyle(name).color));
  expect(colours.map((colour) => colours.indexOf(colour))).toEqual([0, 1, 0, 0, 1]);
  await expect(page.locator('[data-divider]')).toHaveAttribute('data-divider', '2 h 5 min later');

  await page.keyboard.press('ControlOrMeta+g');
  await page.getByRole('textbox', { name: 'Time or line' }).fill('2');
  await page.getByLabel('Of the file').selectOption({ label: 'b/app.log' });
  await sluice.button('Go').click();
  await expect(selected(sluice)).toContainText('b2');
  await page.keyboard.press('t');
  await expect(sluice.cells('(elapsed)')).toHaveText(['', '+1 s', '+1 s', '+2 h 5 min', '+1 s']);
  await page.keyboard.press('Shift+T');
  await expect(sluice.cells('(elapsed)')).toHaveText([/^−2 h/, /^−2 h/, /^−2 h/, '−1 s', '0 ms']);
});

test('a restart brings back the tabs and the place in each, and many tabs keep their names', async ({
  sluice,
}) => {
  let page = await sluice.open(sluice.write('site.log', iisLog()));
  await sluice.filter('status:200');
  await page.getByRole('scrollbar').click();
  await expect(sluice.cells('path').first()).toHaveText(/\/4\d\d$/);
  await sluice.rows.nth(5).click();
  const [top, chosen] = [
    await sluice.cells('path').first().textContent(),
    await selected(sluice).textContent(),
  ];
  const tabs = () => page.locator('.log-tab > .clip');
  for (let at = 0; at < 7; at++) {
    await sluice.willPick(sluice.write(`server-${at}/application.log`, entry(at, `from ${at}`)));
    await sluice.chooseFromMenu('open');
    await expect(sluice.cells('message')).toHaveText([`from ${at}`]);
  }
  await sluice.button('Close server-0/application.log').click();
  await sluice.quit();

  page = await sluice.start();
  await sluice.resize(1024, 700);
  await expect(tabs()).toHaveText([
    'site.log',
    ...[1, 2, 3, 4, 5, 6].map((at) => `server-${at}/application.log`),
  ]);
  await expect(sluice.cells('message')).toHaveText(['from 6']);
  expect(await tabs().evaluateAll((all) => all.some((tab) => tab.scrollWidth > tab.clientWidth))).toBe(false);
  await tabs().first().click();
  await expect(sluice.chips).toHaveText(['status:200']);
  await expect(selected(sluice)).toHaveText(chosen);
  await expect(sluice.cells('path').first()).toHaveText(top);
});
