import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium, expect } from '@playwright/test';
import { figure } from '../browser/main-job';
import { CHECKOUT, test } from './trial';

test('npm run dev shows edits without being started again', async ({ trial }) => {
  trial.run('git', ['clone', '--quiet', CHECKOUT, 'clone']);
  const inClone = (path: string) => trial.path('clone', path);
  const edit = (path: string, from: string, to: string) =>
    writeFileSync(inClone(path), readFileSync(inClone(path), 'utf8').replace(from, to));
  symlinkSync(join(CHECKOUT, 'node_modules'), inClone('node_modules'));

  const args = ['--prefix', 'clone', 'run', 'dev', '--', '--remote-debugging-port=0', 'site.log'];
  const env = { ...process.env, ...trial.env, SLUICE_NO_INSTALL: '1', ELECTRON_EXEC_PATH: undefined };
  const child = spawn('npm', args, { cwd: trial.folder, env, stdio: 'inherit', detached: true });
  const ended = once(child, 'exit');

  const portFile = inClone('out/dev/profile/DevToolsActivePort');
  const port = () => existsSync(portFile) && parseInt(readFileSync(portFile, 'utf8'));
  async function windowAfter(oldPort: number | false) {
    await expect.poll(() => port() && port() !== oldPort, { timeout: 90_000 }).toBe(true);
    const address = `http://127.0.0.1:${port()}`;
    const targets = async () => (await fetch(`${address}/json`)).text();
    await expect.poll(targets, { timeout: 60_000 }).toContain('site.log');
    const [page] = (await chromium.connectOverCDP(address, { noDefaults: true })).contexts()[0].pages();
    await expect(figure(page, 'Entries')).toHaveText('1,000');
    return page;
  }

  try {
    const page = await windowAfter(false);
    const wasReloaded = () => page.evaluate(() => !('mark' in window));
    await page.evaluate(() => Object.assign(window, { mark: true }));

    edit('renderer/frame/status-bar.tsx', 'Commands <kbd>', 'Edited <kbd>');
    appendFileSync(inClone('renderer/styles/frame.css'), '.status-bar { color: rgb(1, 2, 3); }');
    await expect(page.locator('.status-bar')).toContainText('Edited');
    await expect(page.locator('.status-bar')).toHaveCSS('color', 'rgb(1, 2, 3)');
    expect(await wasReloaded()).toBe(false);

    appendFileSync(inClone('renderer/main.tsx'), "document.body.dataset.edited = 'yes';");
    await expect(page.locator('body')).toHaveAttribute('data-edited', 'yes');
    await expect(figure(page, 'Entries')).toHaveText('1,000');
    expect(await wasReloaded()).toBe(true);

    const firstPort = port();
    edit('electron/window.ts', 'minWidth: 860', 'minWidth: 861');
    await windowAfter(firstPort);
    expect(readFileSync(inClone('out/main/electron.js'), 'utf8')).not.toContain('ELECTRON_RENDERER_URL');
  } finally {
    process.kill(-child.pid);
    await ended;
  }
});
