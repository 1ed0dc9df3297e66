// Puts Node's Windows build, the Windows binaries of our packages and a Wine prefix in the user's cache.
// Run alone, it does only that.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { cachePath } from '../support/cache.mjs';

const NODE = 'nodejs=22';
/** Where the lock file has them: what Vitest compiles the tests with, and DuckDB. */
const BINARIES = [
  'node_modules/vite/node_modules/@rolldown/binding-win32-x64-msvc',
  'node_modules/@duckdb/node-bindings-win32-x64',
];
/** Rolldown takes random numbers from a library that Wine 8 lacks. This one forwards to an older function. */
const RANDOM_LIBRARY = 'LIBRARY bcryptprimitives.dll\nEXPORTS\nProcessPrng = advapi32.SystemFunction036\n';

function run(command, args, env = {}) {
  const { status, error } = spawnSync(command, args, {
    stdio: ['ignore', 2, 2],
    env: { ...process.env, ...env },
  });
  if (status !== 0)
    throw new Error(
      `Node for Windows cannot be installed: ${error?.message ?? `${command} failed`}. It needs micromamba, Wine and GNU ld.`,
    );
}

function lockedBinaries() {
  const { packages } = JSON.parse(readFileSync(new URL('../../package-lock.json', import.meta.url), 'utf8'));
  return BINARIES.map((place) => {
    const name = place.split('node_modules/').at(-1);
    return `${name}@${(packages[place] ?? packages[`node_modules/${name}`]).version}`;
  });
}

function setUpWine(home, env) {
  run('wine', ['wineboot', '--init'], env);
  run('wine', ['reg', 'add', 'HKCU\\Software\\Wine', '/v', 'Version', '/d', 'win10', '/f'], env);
  const library = join(env.WINEPREFIX, 'drive_c/windows/system32/bcryptprimitives.dll');
  writeFileSync(join(home, 'random.def'), RANDOM_LIBRARY);
  if (!existsSync(library))
    run('ld', ['-m', 'i386pep', '--shared', '--entry=0', join(home, 'random.def'), '-o', library]);
  // Drive C as the share \\localhost\C$, which Windows has by itself.
  const server = join(env.WINEPREFIX, 'dosdevices/unc/localhost');
  mkdirSync(server, { recursive: true });
  symlinkSync(join(env.WINEPREFIX, 'drive_c'), join(server, 'c$'));
}

/** Gives the path of node.exe, and the environment in which Wine is to run it. */
export function installWindowsNode() {
  const binaries = lockedBinaries();
  const versions = createHash('sha256')
    .update([NODE, ...binaries].join())
    .digest('hex')
    .slice(0, 8);
  const home = cachePath(`windows-${versions}`);
  const env = {
    WINEPREFIX: join(home, 'wine'),
    WINEDEBUG: '-all',
    // Wine would otherwise offer to download Mono and Gecko, and add to the user's menus.
    WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
    // Wine takes the encoding of file names from the locale.
    LC_ALL: 'C.UTF-8',
    NODE_PATH: `Z:${join(home, 'binaries', 'node_modules')}`,
  };
  if (!existsSync(join(home, 'ready'))) {
    console.error(`Installing Node for Windows in ${home}`);
    rmSync(home, { recursive: true, force: true });
    const source = ['--platform', 'win-64', '--override-channels', '-c', 'conda-forge', '--no-deps'];
    run('micromamba', ['create', '--yes', '--quiet', '--prefix', home, ...source, NODE]);
    // Without --force, npm refuses packages that are for another system.
    const flags = ['--force', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'];
    run('npm', ['install', '--prefix', join(home, 'binaries'), ...flags, ...binaries]);
    setUpWine(home, env);
    writeFileSync(join(home, 'ready'), '');
  }
  return { node: join(home, 'node.exe'), env };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) installWindowsNode();
