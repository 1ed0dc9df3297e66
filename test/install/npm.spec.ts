import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { chromium, expect } from '@playwright/test';
import { applyFilter, figure, mainJobInBrowser } from '../browser/main-job';
import { startServing, withoutElectron } from '../cli/served';
import { expectNotices } from './notices';
import { CHECKOUT, electronRuntime, test } from './trial';

function tarball(trial) {
  trial.run('npm', ['pack', '--pack-destination', trial.folder], {
    cwd: CHECKOUT,
    env: { SLUICE_NO_INSTALL: '1' },
  });
  return trial.path(readdirSync(trial.folder).find((name) => name.endsWith('.tgz')));
}

/** Starts the window as a user would. A switch in a wrapper around Electron lets the test look in. */
async function expectWindow(trial, sluice) {
  const wrapper = `#!/bin/sh\napp=$1; shift\nexec '${electronRuntime().dist}/electron' "$app" --remote-debugging-port=0 "$@"`;
  trial.run('sh', [
    '-c',
    'mkdir wrapper && echo "$0" > wrapper/electron && chmod +x wrapper/electron',
    wrapper,
  ]);
  const env = { ...process.env, ...trial.env, ELECTRON_OVERRIDE_DIST_PATH: trial.path('wrapper') };
  const child = spawn(sluice, ['site.log'], { cwd: trial.folder, env, stdio: 'inherit' });
  const ended = once(child, 'exit');
  try {
    const portFile = trial.path('config/Sluice/DevToolsActivePort');
    const port = () => existsSync(portFile) && parseInt(readFileSync(portFile, 'utf8'));
    await expect.poll(port).toBeTruthy();
    const targets = async () => (await fetch(`http://127.0.0.1:${port()}/json`)).text();
    await expect.poll(targets).toContain('site.log');
    const browser = await chromium.connectOverCDP(`http://127.0.0.1:${port()}`, { noDefaults: true });
    const [page] = browser.contexts()[0].pages();
    await expect(figure(page, 'Entries')).toHaveText('1,000');
    await applyFilter(page, 'is:error');
    await expect(figure(page, 'Entries')).toHaveText('20');
  } finally {
    child.kill();
    await ended;
  }
}

async function expectServing(trial, page, [command, ...args], { cwd = trial.folder, env = {} } = {}) {
  const { url, stop } = await startServing(command, args, { cwd, env: { ...trial.env, ...env } });
  await page
    .goto(url)
    .then(() => mainJobInBrowser(page))
    .finally(stop);
  return stop();
}

async function expectAllToWork(trial, page, sluice) {
  expectNotices(trial.path('project/node_modules/sluice/out/THIRD-PARTY-NOTICES.txt'));
  expect(trial.run(sluice, ['--version']).stdout).toContain('memory-mapped');
  expect(trial.report(sluice)).toMatchObject({ mappedFiles: 1, usedKernel: true });
  await expectServing(trial, page, [sluice, 'serve', 'site.log']);
  await expectWindow(trial, sluice);
}

test('all works from the tarball, even where install scripts are not run', async ({ trial, page }) => {
  const sluice = trial.install(tarball(trial), ['--ignore-scripts']);
  expect(existsSync(trial.path('project/node_modules/electron/install.js'))).toBe(true);
  await expectAllToWork(trial, page, sluice);
});

test('all works from a git URL', async ({ trial, page }) => {
  const commit = trial.run('git', ['rev-parse', 'HEAD'], { cwd: CHECKOUT }).stdout.trim();
  await expectAllToWork(trial, page, trial.install(`git+${pathToFileURL(CHECKOUT)}#${commit}`));
});

test('an install with no C compiler uses positional reads, and says so', async ({ trial, page }) => {
  Object.assign(trial.env, { CC: trial.path('no-compiler') });
  const sluice = trial.install(tarball(trial), ['--global']).replace('node_modules/.bin', 'bin');
  expect(trial.run(sluice, ['--version']).stdout).toContain('positional reads');
  expect(trial.report(sluice)).toMatchObject({ mappedFiles: 0, usedKernel: true });
  await expectServing(trial, page, [sluice, 'serve', 'site.log']);
});

test('on a bare clone with no Electron binary, npm start goes on in a browser', async ({ trial, page }) => {
  trial.run('git', ['clone', '--quiet', CHECKOUT, 'clone']);
  // From another folder, against which the path must be resolved.
  const start = ['npm', '--silent', '--prefix', 'clone', 'start', '--', 'site.log'];
  const said = await expectServing(trial, page, start, { env: await withoutElectron(trial.path('cache')) });
  expect(said.match(/^sluice:.*/gm)).toEqual([
    expect.stringMatching(/could not be downloaded \(.*404.*browser mode/),
  ]);
});
