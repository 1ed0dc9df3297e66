// Each trial has a folder outside the checkout, and none of the settings that npm hands to its scripts.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test as base } from '@playwright/test';
import { askInSql, expectExportedErrors, figure, filterAndExport } from '../browser/main-job';
import { launchElectron, quitElectron } from '../window/electron-app';
import { iisLog } from '../window/logs';

export const CHECKOUT = join(__dirname, '../..');

/** The folder of the Electron to test with, and its version. */
export function electronRuntime() {
  const dist =
    process.env.ELECTRON_OVERRIDE_DIST_PATH ?? join(createRequire(__filename)('electron') as string, '..');
  return { dist, version: readFileSync(join(dist, 'version'), 'utf8').trim() };
}

/** A few rows of each shard go to the plain reader. */
const fastPaths = (diagnostics) => ({ ...diagnostics, usedKernel: diagnostics.kernelRows > 900 });

export class Trial {
  readonly folder = mkdtempSync(join(tmpdir(), 'sluice-install-'));
  readonly env = {
    ...Object.fromEntries(
      Object.keys(process.env).flatMap((name) =>
        /^npm_(?!config_(cache|registry))/.test(name) ? [[name, undefined]] : [],
      ),
    ),
    SLUICE_NO_INSTALL: undefined,
    XDG_CONFIG_HOME: this.path('config'),
    npm_config_prefer_offline: 'true',
  };

  constructor() {
    writeFileSync(this.path('site.log'), iisLog());
  }

  path(...names) {
    return join(this.folder, ...names);
  }

  run(command, args, { cwd = this.folder, env = {} } = {}) {
    const result = spawnSync(command, args, {
      cwd,
      encoding: 'utf8',
      env: { ...process.env, ...this.env, ...env },
    });
    expect(result.status, `${command} ${args.join(' ')}\n${result.stdout}${result.stderr}`).toBe(0);
    return result;
  }

  /** Installs into an empty project, and gives the path of the command. */
  install(source, flags = [], env = {}) {
    mkdirSync(this.path('project'));
    this.run('npm', ['install', '--prefix', this.path('project'), source, ...flags], { env });
    return this.path('project/node_modules/.bin/sluice');
  }

  /** Gives which fast paths the report took. */
  report(sluice) {
    const { stdout, stderr } = this.run(sluice, ['report', 'site.log', '--json'], {
      env: { SLUICE_DIAGNOSTICS: '1' },
    });
    expect(JSON.parse(stdout)).toMatchObject({ entries: 1000, errors: 20 });
    return fastPaths(JSON.parse(stderr.replace('sluice:', '')));
  }

  /** Opens, filters and exports in a window. Gives which fast paths that took. */
  async mainJobInWindow(executablePath) {
    const { app, electron } = await launchElectron({
      executablePath,
      args: ['--no-sandbox'],
      env: { ...process.env, ...this.env, SLUICE_DIAGNOSTICS: '1' },
    });
    try {
      const page = await app.firstWindow();
      await electron.evaluate(
        ({ dialog }, [log, filePath]) => {
          dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [log] });
          dialog.showSaveDialog = async () => ({ canceled: false, filePath });
        },
        [this.path('site.log'), this.path('errors.csv')],
      );
      await page.getByRole('button', { name: 'Open files…' }).click();
      await filterAndExport(page);
      expectExportedErrors(this.path('errors.csv'));
      await askInSql(page);
      const found = await electron.evaluate(({ app }) => ({
        isPackaged: app.isPackaged,
        ...globalThis.engine.diagnostics(1),
      }));

      // The library that unpacks this is carried beside the bundle.
      this.run('xz', ['--keep', 'site.log']);
      await electron.evaluate(({ dialog }, packed) => {
        dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [packed] });
      }, this.path('site.log.xz'));
      await page.getByRole('banner').getByRole('button', { name: 'site.log', exact: true }).click();
      await page.getByRole('menuitem', { name: 'Open files…' }).click();
      await expect(page).toHaveTitle(/site\.log\.xz/);
      await expect(figure(page, 'Entries')).toHaveText('1,000');
      return fastPaths(found);
    } finally {
      await quitElectron(app);
    }
  }
}

export const test = base.extend<{ trial: Trial }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
  trial: async ({}, use) => {
    const trial = new Trial();
    await use(trial);
    rmSync(trial.folder, { recursive: true, force: true, maxRetries: 5 });
  },
});
