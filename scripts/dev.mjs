// `npm run dev -- [PATH...]`: the window with hot reload. A change outside the renderer restarts it.
import { spawn } from 'node:child_process';
import { cpSync } from 'node:fs';
import { resolve } from 'node:path';

// Apart from the production build, so that it is never started or packaged in that one's place.
const OUT = 'out/dev';

const typedIn = process.env.INIT_CWD ?? process.cwd();
await import('./prepare.mjs');
cpSync('out/native', `${OUT}/native`, { recursive: true });

// Imported only now, since it needs the dependencies.
const { electronBinary } = await import('./electron-binary.mjs');
process.env.ELECTRON_EXEC_PATH ||= await electronBinary().catch((error) => {
  console.error(`No window, because ${error.message}.`);
  process.exit(1);
});

const electronArguments = [
  // Chromium refuses to start as root with its sandbox on.
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
  `--user-data-dir=${resolve(OUT, 'profile')}`,
  ...process.argv.slice(2).map((arg) => (arg.startsWith('-') ? arg : resolve(typedIn, arg))),
];
const vite = ['node_modules/electron-vite/bin/electron-vite.js', 'dev', '--watch'];
const child = spawn(
  process.execPath,
  [...vite, '--outDir', OUT, '--entry', `${OUT}/main/electron.js`, '--', ...electronArguments],
  // Terminals inside editors can leave this set, and Electron would then act as plain Node.
  { stdio: 'inherit', env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined } },
);
child.on('exit', (status) => process.exit(status ?? 1));
