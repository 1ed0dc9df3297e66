// Runs the tests of browser mode in the Firefox that FIREFOX names. Arguments go to Playwright.
import { spawnSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { cachePath } from '../test/support/cache.mjs';

/** The Playwright of package.json sends `emulation.setMediaFeaturesOverride`, which Firefox 157 does not know. */
const PLAYWRIGHT = '1.64.1';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

function run(command, args) {
  const { status } = spawnSync(command, args, { stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

if (!process.env.FIREFOX) {
  console.error("Set FIREFOX to the path of Firefox's program.");
  process.exit(2);
}

const home = cachePath(`playwright-${PLAYWRIGHT}`);
const playwright = join(home, 'node_modules', '@playwright', 'test');
const tsconfig = join(home, 'tsconfig.json');
if (!existsSync(tsconfig)) {
  run('npm', ['install', '--prefix', home, '--no-audit', '--no-fund', `@playwright/test@${PLAYWRIGHT}`]);
  const paths = { '@playwright/test': [join(playwright, 'index.js')] };
  writeFileSync(tsconfig, JSON.stringify({ compilerOptions: { paths } }));
}
const settings = ['--config', 'test/browser/firefox.config.mjs', '--tsconfig', tsconfig];
run(process.execPath, [join(playwright, 'cli.js'), 'test', ...settings, ...process.argv.slice(2)]);
