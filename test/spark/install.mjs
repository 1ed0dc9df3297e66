// Puts Spark, from PyPI's pyspark, in a virtual environment in the user's cache. Run alone, it does only that.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { cachePath } from '../support/cache.mjs';

export const SPARK_VERSION = process.env.SLUICE_TEST_SPARK_VERSION || '4.0.5';

function run(command, args) {
  const { status, error } = spawnSync(command, args, { stdio: ['ignore', 2, 2] });
  if (status !== 0) throw new Error(`Spark cannot be installed: ${error?.message ?? `${command} failed`}`);
}

/** Gives Spark's home folder. */
export function installSpark(version = SPARK_VERSION) {
  const environment = cachePath(`pyspark-${version}`);
  if (!existsSync(environment)) {
    console.error(`Installing pyspark ${version} in ${environment}`);
    mkdirSync(dirname(environment), { recursive: true });
    // It gets its name only when whole. The move breaks its scripts, but only Spark's own files are used.
    const draft = mkdtempSync(`${environment}-draft-`);
    try {
      run('python3', ['-m', 'venv', draft]);
      const flags = ['--quiet', '--no-compile', '--disable-pip-version-check'];
      run(join(draft, 'bin', 'python'), ['-m', 'pip', 'install', ...flags, `pyspark==${version}`]);
      if (!existsSync(environment)) renameSync(draft, environment);
    } finally {
      rmSync(draft, { recursive: true, force: true });
    }
  }
  const [python] = readdirSync(join(environment, 'lib'));
  return join(environment, 'lib', python, 'site-packages', 'pyspark');
}

if (process.argv[1] === fileURLToPath(import.meta.url)) installSpark();
