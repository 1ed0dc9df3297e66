import { join } from 'node:path';
import { expect, test } from './sluice';

const parts = (sluice) => sluice.page.getByRole('region', { name: 'Parts of a line' });
const previewRow = (sluice, at) =>
  sluice.page.getByRole('region', { name: 'Preview' }).getByRole('row').nth(at);

async function choose(sluice, part, choice) {
  await parts(sluice).getByRole('button', { name: part, exact: true }).click();
  await sluice.page.getByRole('menuitemradio', { name: choice, exact: true }).click();
}

test('errors are unknown until a part is given a role, and the format that results is saved', async ({
  sluice,
}) => {
  const path = sluice.write('tills.log', 'north;0;15\nsouth side;512;2500\nnorth;404;35\n');
  const page = await sluice.open(path);
  await expect(sluice.figure('Errors')).toHaveText('unknown');
  await sluice.chooseFromMenu('showClients');
  await expect(sluice.cells('errors').first()).toHaveText('unknown');

  await sluice.figure('Errors').click();
  await sluice.button('Next line').click();
  await choose(sluice, '512 message', 'Status');
  await choose(sluice, '2500 message', 'Bytes');
  await sluice.button('Undo').click();
  await choose(sluice, '2500 message', 'Duration');
  await choose(sluice, '2500 duration · ms', 'Seconds');
  await expect(previewRow(sluice, 1)).toContainText('15 s');
  await sluice.willSaveAs('tills.json');
  await sluice.button('Save as a file…').click();
  await expect(page.getByText('Saved tills.json.')).toBeVisible();
  await sluice.button('Read the log this way').click();
  await expect(sluice.figure('Errors')).toHaveText('2');

  await sluice.quit();
  const other = sluice.write('more.log', 'far west;503;7\n');
  await sluice.open(other, { options: { format: join(sluice.folder, 'tills.json') } });
  await expect(sluice.cells('status')).toHaveText(['503']);
  await expect(sluice.cells('duration')).toHaveText(['7 s']);
});

test('a click gives a key another role, and a date another order', async ({ sluice }) => {
  const record = (second, spent) =>
    JSON.stringify({ time: `03/04/2026 10:00:0${second}`, msg: 'paid', till: { spent } });
  await sluice.open(sluice.write('tills.jsonl', `${record(1, 40)}\n${record(2, 90)}\n`));
  await sluice.chooseFromMenu('format');
  await choose(sluice, '40 till.spent', 'Duration');
  await choose(sluice, '03/04/2026 10:00:01 time · MDY', 'Day, month, year');
  await expect(previewRow(sluice, 2)).toHaveText(/^2026-04-03.*90 ms/);
  await sluice.willSaveAs('tills.json');
  await sluice.button('Save as a file…').click();
  await sluice.page.getByText('Saved tills.json.').waitFor();
  expect(JSON.parse(sluice.read('tills.json'))).toMatchObject({
    version: 2,
    base: 'auto',
    fields: { 'till.spent': 'duration' },
    dateOrder: 'dmy',
  });
  await sluice.button('Read the log this way').click();
  await expect(sluice.cells('duration')).toHaveText(['40 ms', '90 ms']);
});

test('a doubt and a repair each lead to their line', async ({ sluice }) => {
  const lines = ['{"msg":"opened"}', '{"msg":"paid","time":"03/04/2026 10:00:00"}', '{"msg":"a "big" sale"}'];
  const page = await sluice.open(sluice.write('tills.jsonl', `${lines.join('\n')}\n`));
  await page
    .getByRole('complementary', { name: 'Warnings' })
    .getByRole('button', { name: 'Go to line 2' })
    .click();
  await expect(sluice.details.getByRole('heading').first()).toHaveText('Line 2');

  await sluice.button('1 repaired').click();
  await expect(page.getByRole('dialog', { name: 'What was repaired' })).toContainText(/1 × \w/);
  await sluice.button('Go to line 3').click();
  await expect(sluice.details.getByRole('heading').first()).toHaveText('Line 3');
});
