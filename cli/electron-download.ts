// The scripts of a clone use this too, so it imports only Node's modules.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';

const DOWNLOAD_MINUTES = 10;
/** Runs Electron's installer, which would print only "fetch failed" and leave out the cause. */
const RUN_INSTALLER = `
  const plainFetch = fetch;
  globalThis.fetch = (...args) =>
    plainFetch(...args).catch((error) => {
      while (error.errors?.[0] ?? error.cause) error = error.errors?.[0] ?? error.cause;
      throw error;
    });
  require(process.argv[1]);`;

export const BINARY_NAME =
  ({ win32: 'electron.exe', darwin: 'Electron.app/Contents/MacOS/Electron' } as Record<string, string>)[
    process.platform
  ] ?? 'electron';

/** `folder` is that of Electron's package. Its installer writes path.txt last, which tells a whole binary from half. */
export const hasBinary = (folder: string): boolean =>
  existsSync(join(folder, 'path.txt')) && existsSync(join(folder, 'dist', BINARY_NAME));

/** The installer heeds the usual variables only when told to. Under npm, npm's own proxy stands in for them. */
function proxySettings(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  if (env.https_proxy || env.HTTPS_PROXY || env.http_proxy || env.HTTP_PROXY)
    return { ELECTRON_GET_USE_PROXY: 'true' };
  const proxy = env.npm_config_https_proxy || env.npm_config_proxy;
  if (!proxy) return {};
  const direct = env.no_proxy || env.NO_PROXY || env.npm_config_noproxy;
  return { ELECTRON_GET_USE_PROXY: 'true', http_proxy: proxy, https_proxy: proxy, no_proxy: direct };
}

function causeIn(stderrText: string): string {
  const [, cause = 'its installer failed'] = /^\w*Error\b.*?: (.+)/m.exec(stderrText) ?? [];
  const hint = /certificate/i.test(cause) ? "; NODE_EXTRA_CA_CERTS can name your network's certificate" : '';
  // A mirror's or proxy's address may hold a password.
  return cause.trim().replace(/\/\/[^/\s]*@/g, '//') + hint;
}

/** Fetches the binary into the package at `folder`. Gives the cause of a failure, or null. */
export async function downloadElectron(folder: string, signal?: AbortSignal): Promise<string | null> {
  const child = spawn(process.execPath, ['--eval', RUN_INSTALLER, join(folder, 'install.js')], {
    stdio: ['ignore', 'ignore', 'pipe'],
    env: { ...process.env, ...proxySettings(process.env) },
    timeout: DOWNLOAD_MINUTES * 60_000,
  });
  signal?.addEventListener('abort', () => child.kill());
  let stderrText = '';
  child.stderr.on('data', (text) => (stderrText += text));
  const [status] = await once(child, 'close');
  if (status === 0) return null;
  return child.killed ? `it took more than ${DOWNLOAD_MINUTES} minutes` : causeIn(stderrText);
}
