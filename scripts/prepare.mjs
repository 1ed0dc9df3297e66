// Installs and builds whatever is missing or older than its sources. With --force, builds everything.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ROOMS } from './rooms.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const force = process.argv.includes('--force');

function newest(path) {
  const stat = statSync(path, { throwIfNoEntry: false });
  if (!stat?.isDirectory()) return stat?.mtimeMs ?? 0;
  return Math.max(stat.mtimeMs, ...readdirSync(path).map((name) => newest(join(path, name))));
}

const isStale = (target, sources) =>
  !existsSync(target) || sources.some((path) => newest(path) > newest(target));

function run(command, args, shell = false) {
  // Standard output is kept for the results of the command that follows.
  const { status } = spawnSync(command, args, { stdio: ['ignore', 2, 2], shell });
  if (status !== 0) process.exit(status ?? 1);
}

function build(name, sources, args) {
  const stamp = `out/.${name}-built`;
  if (!force && !isStale(stamp, sources)) return;
  console.error(`Building the ${name}`);
  run(process.execPath, args);
  writeFileSync(stamp, '');
}

// As npm's own `prepare` step, this follows an install, which must not be done over.
const followsInstall = process.env.npm_lifecycle_event === 'prepare';
const isOutdated = !followsInstall && isStale('node_modules/.package-lock.json', ['package-lock.json']);
if ((isOutdated || !existsSync('node_modules/electron-vite')) && !process.env.SLUICE_NO_INSTALL) {
  console.error('Installing the dependencies');
  // An outer npm, as in `npm install --global` or `npm pack --dry-run`, hands its settings down.
  const here = ['--prefix=.', '--global=false', '--dry-run=false'];
  const flags = ['--include=dev', '--ignore-scripts', '--loglevel=error', '--no-audit', '--no-fund'];
  run('npm', ['ci', ...here, ...flags], process.platform === 'win32');
}
mkdirSync('out/native', { recursive: true });
build(
  'kernel',
  ['workers/kernel/assembly', 'store/layout.ts', 'core/fields/pattern-limit.ts'],
  ['node_modules/assemblyscript/bin/asc.js', '--config', 'workers/kernel/assembly/asconfig.json'],
);
build('addon', ['store/files/mapping.c'], ['scripts/build-addon.mjs']);
build(
  'app',
  [...Object.keys(ROOMS), 'package.json', 'package-lock.json', 'electron.vite.config.mjs', 'scripts/notices'],
  ['node_modules/electron-vite/bin/electron-vite.js', 'build', '--logLevel', 'warn'],
);
build('code-cache', ['out/.app-built'], ['scripts/write-code-cache.mjs']);
build('notices', ['out/.app-built'], ['scripts/notices/write.mjs']);
