// `npm start`: builds what is stale, then runs Sluice in the folder where the user typed the command.
import { lostFlags } from './lost-flags.mjs';

const lost = lostFlags(process.argv.slice(2), process.env);
if (lost.length > 0) {
  console.error(
    `sluice: npm kept ${lost.join(', ')} for itself. Flags must come after two dashes, which PowerShell needs in quotes:\n` +
      '  npm start "--" ARGUMENTS',
  );
  process.exit(2);
}

const typedIn = process.env.INIT_CWD ?? process.cwd();
await import('./prepare.mjs');
process.chdir(typedIn);
await import('../out/main/cli.js');
