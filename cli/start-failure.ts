import { dirname, join } from 'node:path';
import { NoWindow } from './electron-binary';

const SANDBOX_FAILURE = /SUID sandbox helper|No usable sandbox/;

const shellWord = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

/** The line of Chromium's standard error that says why it ended, without its prefix. */
function causeIn(stderrText: string): string | undefined {
  const lines = stderrText.trim().split('\n');
  const line = lines.find((text) => /FATAL|Missing X server|shared libraries/.test(text)) ?? lines.at(-1);
  return line?.replace(/^\[.*?\] */, '').trim();
}

/**
 * Where a program may not make user namespaces, as on Ubuntu since 23.10, the sandbox needs a helper that runs as
 * root. The page shows untrusted text, so the sandbox is not turned off in its place.
 */
function sandboxFailure(binary: string, stderrText: string): NoWindow {
  const named = /make sure that (.+) is owned by root/.exec(stderrText)?.[1];
  const helper = shellWord(named ?? join(dirname(binary), 'chrome-sandbox'));
  return new NoWindow(
    "this system lets Electron's sandbox start only through a helper that root owns",
    `To get the window, run this once:\n  sudo chown root ${helper} && sudo chmod 4755 ${helper}`,
  );
}

/** Why Electron ended as soon as it began. `ending` is its status or signal. */
export function startFailure(binary: string, stderrText: string, ending: string): NoWindow {
  if (SANDBOX_FAILURE.test(stderrText)) return sandboxFailure(binary, stderrText);
  return new NoWindow(`Electron cannot start (${causeIn(stderrText) || ending})`);
}
