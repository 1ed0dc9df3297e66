// Compiles the memory-mapping addon. Without it Sluice uses positional reads, so this never fails.
import { spawnSync } from 'node:child_process';
import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

const TARGET = 'out/native/mapping.node';

function compile() {
  const headers = createRequire(import.meta.url)('node-api-headers').include_dir;
  // The signal handler must outlive any worker that loaded the addon.
  const link = process.platform === 'darwin' ? ['-undefined', 'dynamic_lookup'] : ['-Wl,-z,nodelete'];
  const flags = ['-O2', '-Wall', '-shared', '-fPIC', '-pthread', `-I${headers}`, ...link];
  const [compiler, ...ownFlags] = (process.env.CC || 'cc').trim().split(/\s+/);
  // A Sluice that starts meanwhile must not load half a file.
  const partial = `${TARGET}.${process.pid}`;
  const { status, error } = spawnSync(
    compiler,
    [...ownFlags, ...flags, 'store/files/mapping.c', '-o', partial],
    {
      stdio: ['ignore', 2, 2],
    },
  );
  if (status === 0) return renameSync(partial, TARGET);
  rmSync(partial, { force: true });
  throw new Error(error ? `${compiler} cannot be run` : `${compiler} failed`);
}

try {
  process.chdir(fileURLToPath(new URL('..', import.meta.url)));
  mkdirSync('out/native', { recursive: true });
  // Tells the command line that it need not try, whatever comes of this.
  writeFileSync('out/.addon-built', '');
  // On Windows a mapping would stop the server from rotating its log.
  if (process.platform !== 'win32') compile();
} catch (error) {
  console.error(`The mapping addon was not compiled (${error.message}); Sluice will use positional reads.`);
}
