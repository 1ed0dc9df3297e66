// The page comes from a scheme of its own, which serves the built renderer and nothing else.
import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { protocol, session } from 'electron';
import { DEV_SERVER } from './dev-server';

const SCHEME = 'sluice';
export const PAGE_ROOT = DEV_SERVER?.href ?? `${SCHEME}://app/`;
const ALLOWED = DEV_SERVER ? [PAGE_ROOT, `ws://${DEV_SERVER.host}/`] : [PAGE_ROOT];

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.woff2': 'font/woff2',
};

/** Must run before the app is ready. */
export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
}

export function servePage(folder: string): void {
  protocol.handle(SCHEME, async ({ url }) => {
    const { pathname } = new URL(url);
    const isBuilt = /^\/(?:index\.html|assets\/[\w-][\w.-]*)$/.test(pathname);
    const body = isBuilt ? await readFile(join(folder, pathname)).catch(() => null) : null;
    if (!body) return new Response(null, { status: 404 });
    return new Response(body, { headers: { 'content-type': TYPES[extname(pathname)] ?? 'text/plain' } });
  });

  const pages = session.defaultSession;
  pages.webRequest.onBeforeRequest(({ url }, answer) =>
    answer({ cancel: !ALLOWED.some((root) => url.startsWith(root)) }),
  );
  pages.setPermissionRequestHandler((_page, _permission, answer) => answer(false));
  pages.setPermissionCheckHandler(() => false);
  // With any language set, Chromium downloads its dictionary.
  pages.setSpellCheckerEnabled(false);
  pages.setSpellCheckerLanguages([]);
}
