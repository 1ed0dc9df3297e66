import { join } from 'node:path';
import { IIS_HEADER, iisLine, iisLog, javaLog, xzLog } from './logs';
import { expect, test } from './sluice';

const ODD_LOG = ['north;/a;200;1500', 'south;/b;500;2500', 'north;/c;404;3500', ''].join('\n');

async function openDialog(sluice, way) {
  await sluice.chooseFromMenu('format');
  await sluice.page.getByRole('combobox', { name: 'Format' }).selectOption({ label: way });
}

const preview = (sluice) => sluice.page.getByRole('region', { name: 'Preview' });

test('a pasted LogFormat is previewed, applied and remembered', async ({ sluice }) => {
  const path = sluice.write('odd.log', ODD_LOG);
  const page = await sluice.open(path);
  await openDialog(sluice, "Paste the server's LogFormat or log_format");
  await page.getByRole('textbox', { name: 'LogFormat' }).fill('LogFormat "%h;%U;%>s;%D" odd');
  await expect(preview(sluice).getByRole('row').nth(2)).toHaveText('south/b5002.5 ms');
  await page.getByLabel('Durations are in').selectOption('ms');
  await expect(preview(sluice).getByRole('row').nth(2)).toHaveText('south/b5002.5 s');
  await sluice.button('Read the log this way').click();
  await expect(sluice.figure('Errors')).toHaveText('2');

  await sluice.quit();
  await sluice.open(path);
  await expect(sluice.cells('duration')).toHaveText(['1.5 s', '2.5 s', '3.5 s']);
});

test('a format can be written in the dialog, and its faults are named', async ({ sluice }) => {
  const page = await sluice.open(sluice.write('odd.log', ODD_LOG));
  await openDialog(sluice, 'Write a format');
  const write = (pattern) =>
    page.getByRole('textbox', { name: 'Format file' }).fill(JSON.stringify({ version: 1, pattern }));
  await write('^(?<region');
  await expect(preview(sluice).getByRole('alert')).toContainText(/pattern/);
  await expect(sluice.button('Read the log this way')).toBeDisabled();
  await write('^(?<region>north);(?<path>[^;]+);(?<status>\\d+);');
  await expect(preview(sluice)).toContainText('2 of the first 3 lines read');
  await sluice.willSaveAs('odd.json');
  await sluice.button('Save as a file…').click();
  await expect(page.getByText('Saved odd.json.')).toBeVisible();

  await page.getByRole('combobox', { name: 'Format' }).selectOption({ label: 'Use a format file' });
  await sluice.willPick(join(sluice.folder, 'odd.json'));
  await sluice.button('Choose a file…').click();
  await sluice.button('Read the log this way').click();
  await expect(sluice.cells('path')).toHaveText(['/a', '/c']);
});

test('a parser module that the user picks is run, and again when the log is reopened', async ({ sluice }) => {
  const path = sluice.write('odd.log', ODD_LOG);
  await sluice.open(path);
  await openDialog(sluice, 'Use a parser module');
  await sluice.willPick(
    sluice.write('odd.cjs', "module.exports = (line) => ({ client: line.split(';')[0] });"),
  );
  await sluice.button('Choose a file…').click();
  await sluice.button('Read the log this way').click();
  await expect(sluice.figure('Clients')).toHaveText('2');
  await sluice.quit();
  await sluice.open(path);
  await expect(sluice.figure('Clients')).toHaveText('2');
});

test('the dialog shows what was detected, and changes the encoding and zone', async ({ sluice }) => {
  const page = await sluice.open(
    sluice.write('app.log', Buffer.from(javaLog().replaceAll('placed', '\xe4\xe0'), 'latin1')),
  );
  await page.getByRole('contentinfo').getByRole('button').first().click();
  await expect(page.getByLabel('Encoding')).toContainText('Detected: WINDOWS-1252');
  await page.getByLabel('Encoding').selectOption('windows-1251');
  await page.getByLabel('Times without a zone').fill('+02:00');
  await expect(preview(sluice).getByRole('row').nth(1)).toContainText(/08:00:00.*да/);
  await sluice.button('Read the log this way').click();
  await expect(sluice.cells('message').first()).toContainText('да');
});

test('a folder is one log; its repaired and unparsed lines are a click away, and its warnings in view', async ({
  sluice,
}) => {
  const short = iisLine(3).replace(' Googlebot/2.1', '');
  sluice.write('logs/a.log', iisLog(100));
  sluice.write(
    'logs/b.log',
    [IIS_HEADER, iisLine(1), iisLine(2), short, 'not a request at all', iisLine(4), ''].join('\n'),
  );
  sluice.write('logs/c.log', Buffer.from(Array.from({ length: 4000 }, (_, at) => (at * at) % 32)));
  const page = await sluice.start();
  await sluice.willPick(join(sluice.folder, 'logs'));
  await sluice.button('Open a folder…').click();
  await expect(sluice.figure('Entries')).toHaveText('104');
  await expect(sluice.cells('path').nth(2)).toHaveText('/items/1');
  await expect(page.getByRole('complementary', { name: 'Warnings' })).toContainText('c.log');

  await sluice.button('1 repaired').click();
  await sluice.button('Show 1 repaired line').click();
  await expect(sluice.cells('path')).toHaveText(['/items/3']);
  await sluice.button('1 unparsed').click();
  await expect(sluice.rows).toHaveText(['unparsed not a request at all']);
});

test("an archive that needs 7-Zip opens on Electron's own Node", async ({ sluice }) => {
  await sluice.open(sluice.write('app.log.xz', xzLog()));
  await expect(sluice.cells('message')).toHaveText(['packed away']);
});
