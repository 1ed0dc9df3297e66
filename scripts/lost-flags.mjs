// PowerShell takes the `--` of `npm start -- FLAGS` for itself, unless npm's npm.ps1 is a recent one. npm then keeps
// the flags as settings of its own, and Sluice would answer as if they had not been typed.
import { readdirSync, readFileSync } from 'node:fs';

const CLI = new URL('../cli/', import.meta.url);
const DECLARATION = /(?:[oO]ption\(\s*)'(--[a-z-]+)/g;

/** Read from the source, since the check comes before the build. */
function declaredFlags() {
  const sources = readdirSync(CLI).filter((name) => name.endsWith('.ts'));
  const text = sources.map((name) => readFileSync(new URL(name, CLI), 'utf8')).join('');
  return [...new Set(Array.from(text.matchAll(DECLARATION), ([, flag]) => flag))];
}

/** Sluice's flags that npm has kept. It hands each on as a variable, `--no-mmap` as an empty `npm_config_mmap`. */
export function lostFlags(args, env) {
  // Flags are lost all together, so the variables are then the user's own settings.
  if (args.some((arg) => arg.startsWith('--'))) return [];
  const variableOf = (flag) => `npm_config_${flag.replace(/^--(no-)?/, '').replaceAll('-', '_')}`;
  // npm always names its own cache, which is not `--no-cache`.
  const isKept = (flag, value) =>
    value !== undefined && (!flag.startsWith('--no-') || /^(?:false)?$/.test(value));
  return declaredFlags().filter((flag) => isKept(flag, env[variableOf(flag)]));
}
