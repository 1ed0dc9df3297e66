import { once } from 'node:events';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer as createHttpServer } from 'node:http';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { expect, test as base } from '@playwright/test';
import { startServing } from '../cli/served';
import { iisLog } from '../window/logs';
import { applyFilter, figure, mainJobInBrowser } from './main-job';

const CLI = join(__dirname, '../../out/main/cli.js');

const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
  serve: async ({}, use, info) => {
    mkdirSync(info.outputPath('logs/old'), { recursive: true });
    writeFileSync(info.outputPath('logs/site.log'), iisLog());
    writeFileSync(info.outputPath('secret.log'), 'hunter2\n');
    const options = { cwd: info.outputPath(), env: { XDG_CONFIG_HOME: info.outputPath('config') } };
    const servers = [];
    await use(async (...args) => {
      servers.push(await startServing(process.execPath, [CLI, 'serve', ...args], options));
      return servers.at(-1);
    });
    await Promise.all(servers.map(({ stop }) => stop()));
  },
});

/** Stands for `ssh -L`: another port, which can be cut. */
async function tunnelTo(target) {
  const url = new URL(target);
  const port = Number(url.port);
  const sockets = [];
  const server = createServer((near) => {
    const far = connect(port, '127.0.0.1');
    for (const socket of [near, far]) sockets.push(socket.on('error', () => {}));
    near.pipe(far).pipe(near);
  }).unref();
  const open = (at) => once(server.listen(at, '127.0.0.1'), 'listening');
  await open(0);
  url.port = server.address().port;
  const cut = () => {
    server.close();
    for (const socket of sockets.splice(0)) socket.destroy();
  };
  return { url: url.href, cut, mend: () => open(Number(url.port)) };
}

test('a log is opened, filtered and downloaded, and the filter outlives a reload', async ({
  page,
  serve,
}) => {
  const complaints = [];
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
  await page.goto((await serve('logs/site.log')).url);
  await mainJobInBrowser(page);

  await page.locator('[data-chart=volume]').hover();
  const [picture] = await Promise.all([
    page.waitForEvent('download'),
    page
      .locator('[data-chart=volume]')
      .getByRole('button', { name: /PNG|picture|image/i })
      .click(),
  ]);
  expect(readFileSync(await picture.path(), 'latin1').slice(1, 4)).toBe('PNG');
  await page.reload();
  await expect(figure(page, 'Entries')).toHaveText('20');
  expect(complaints).toEqual([]);
});

test('Parquet by day is downloaded as an archive, and the result of a query as CSV', async ({
  page,
  serve,
}) => {
  await page.goto((await serve('logs/site.log')).url);
  const downloaded = async (control) =>
    (await Promise.all([page.waitForEvent('download'), control.click()]))[0].path();
  await page.getByRole('button', { name: 'Export', exact: true }).click();
  const archive = await downloaded(page.getByRole('menuitem', { name: 'Parquet, partitioned by day' }));
  expect(readFileSync(archive, 'latin1')).toContain('day=2026-03-02/data_0.parquet');

  await page.getByRole('tab', { name: 'SQL' }).click();
  await page.getByRole('button', { name: 'Run' }).click();
  const result = await downloaded(page.getByRole('button', { name: 'Export the result as CSV' }));
  expect(readFileSync(result, 'utf8').trim().split('\r\n')).toHaveLength(101);
});

test('with no path, the sample log is offered', async ({ page, serve }) => {
  await page.goto((await serve()).url);
  await page.getByText('Try the sample log').click();
  await expect(figure(page, 'Entries')).toHaveText(/\d,\d{3}/);
});

test('the file dialog shows only what lies under the given paths', async ({ page, serve }, info) => {
  writeFileSync(info.outputPath('logs/old/a.log'), iisLog(5));
  writeFileSync(info.outputPath('logs/old/b.log'), iisLog(7));
  symlinkSync(info.outputPath('secret.log'), info.outputPath('logs/link.log'));
  await page.goto((await serve('logs')).url);
  await expect(figure(page, 'Entries')).toHaveText('1,012');
  await page.keyboard.press('ControlOrMeta+o');
  const options = page.getByRole('dialog').getByRole('option');
  await expect(options).toHaveText([/^old\//, /^site\.log/]);
  await expect(page.getByRole('button', { name: 'Up', exact: true })).toBeDisabled();
  await options.first().click();
  for (const name of ['a.log', 'b.log']) await page.getByRole('option', { name }).click();
  await page.getByRole('button', { name: 'Open 2 files' }).click();
  await expect(figure(page, 'Entries')).toHaveText('12');
});

test('a recent log that is now outside the given paths is refused', async ({ page, serve }) => {
  const first = await serve('secret.log');
  await page.goto(first.url);
  await expect(page.locator('.grid-row')).toContainText('hunter2');
  await first.stop();
  await page.goto((await serve()).url);
  await page.getByRole('button', { name: 'secret.log' }).click();
  await expect(page.getByRole('alert')).toContainText('is outside the paths');
});

test('a wrong token and a foreign origin are refused', async ({ page, serve }) => {
  const { url } = await serve('logs');
  expect((await page.goto(url.replace(/\w{4}\/$/, 'xxxx/'))).status()).toBe(403);
  await expect(page.getByText('The token is missing or wrong')).toBeVisible();

  const other = createHttpServer((_, response) => response.end('another site')).unref();
  await once(other.listen(0, '127.0.0.1'), 'listening');
  const trySocket = () =>
    page.evaluate(
      (address) =>
        new Promise((done) =>
          Object.assign(new WebSocket(address), {
            onopen: () => done('open'),
            onerror: () => done('refused'),
          }),
        ),
      `${url.replace('http', 'ws')}new/page`,
    );
  await page.goto(`http://127.0.0.1:${other.address().port}/`);
  expect(await trySocket()).toBe('refused');
  await page.goto(url);
  expect(await trySocket()).toBe('open');
});

test('a lost connection is shown, and what was asked meanwhile is answered', async ({ page, serve }) => {
  const server = await serve('logs');
  const tunnel = await tunnelTo(server.url);
  await page.goto(tunnel.url);
  await expect(figure(page, 'Entries')).toHaveText('1,000');
  tunnel.cut();
  await expect(page.locator('.link-banner')).toContainText('is lost');
  await applyFilter(page, 'status:5xx');
  await tunnel.mend();
  await expect(figure(page, 'Entries')).toHaveText('20');
  await expect(page.locator('.link-banner')).toBeEmpty();

  await server.stop();
  await serve('logs', '--port', new URL(server.url).port);
  await expect(page.locator('.link-banner')).toContainText('Open the new URL');
});
