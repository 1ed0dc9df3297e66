import { iisLog, javaLog } from './logs';
import { expect, test } from './sluice';

const GROUNDS = { light: 'rgb(255, 255, 255)', dark: 'rgb(16, 19, 24)' };

for (const colorScheme of ['light', 'dark'] as const) {
  test(`the ${colorScheme} theme follows the system, and axe finds nothing serious in it`, async ({
    sluice,
  }) => {
    const page = await sluice.start();
    await sluice.resize(1024, 640);
    await page.emulateMedia({ colorScheme });
    await expect(page.locator('body')).toHaveCSS('background-color', GROUNDS[colorScheme]);
    const audit = sluice.audit.bind(sluice);
    await audit('welcome');

    await sluice.willPick(sluice.write('site.log', iisLog()));
    await sluice.chooseFromMenu('open');
    await sluice.filter('items OR pay');
    await sluice.settled();
    await page.keyboard.press('e');
    await sluice.button('Bookmark the line').click();
    await audit('lines');
    const fonts = await page.evaluate(() =>
      [...document.fonts].filter(({ status }) => status === 'loaded').map(({ family }) => family),
    );
    expect(fonts).toEqual(expect.arrayContaining(['Inter Variable', 'JetBrains Mono Variable']));

    await sluice.chooseFromMenu('showClients');
    await sluice.chart('daily-clients').waitFor();
    await sluice.settled();
    await audit('clients', '.results');
    await sluice.filterBox.fill('status:');
    await audit('suggestions', '.toolbar');
    await page.keyboard.press('Escape');
    await sluice.button('Export').click();
    await audit('menu', '.menu');
    await page.keyboard.press('Escape');
    for (const [command, part] of [
      ['palette', '.picker'],
      ['format', '.preview table'],
      ['help', '.help'],
    ]) {
      await sluice.chooseFromMenu(command);
      await page.locator(part).waitFor();
      await audit(command, '.modal');
      if (command === 'format') {
        await sluice.button('200 status').click();
        await audit('roles of a part', '.menu');
        await page.keyboard.press('Escape');
        await expect(sluice.button('200 status')).toBeFocused();
      }
      await page.keyboard.press('Escape');
    }

    await sluice.willPick(sluice.write('app.log', javaLog()));
    await sluice.chooseFromMenu('open');
    await sluice.cells('level').filter({ hasText: 'error' }).first().click();
    await audit('stack trace', '.details');
    await sluice.filter('nowhere');
    await sluice.settled();
    await audit('no match');
  });
}
