// Runs the engine's and the commands' tests on Node's Windows build, under Wine. Arguments go to Vitest;
// `--mode all` takes every file. See test/windows/vitest.config.mjs.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdirSync, openSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { installWindowsNode } from '../test/windows/install.mjs';

const OUTPUT = 'out/windows-tests.log';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const { node, env } = installWindowsNode();

// Under Wine, Node cannot use a Unix pipe or terminal, so it writes to a file that is passed on as it grows.
mkdirSync('out', { recursive: true });
const output = openSync(OUTPUT, 'w');
const written = openSync(OUTPUT, 'r');
const passOn = () => process.stdout.write(readFileSync(written));
const passing = setInterval(passOn, 500);

const vitest = ['node_modules/vitest/vitest.mjs', 'run', '--config', 'test/windows/vitest.config.mjs'];
const wine = spawn('wine', [node, ...vitest, ...process.argv.slice(2)], {
  stdio: ['ignore', output, output],
  env: { ...process.env, ...env, NO_COLOR: '1', SLUICE_TEST_WINE: '1' },
});
const [status] = await once(wine, 'exit');
clearInterval(passing);
passOn();
[output, written].forEach((descriptor) => closeSync(descriptor));
process.exitCode = status ?? 1;
