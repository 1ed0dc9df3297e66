import { randomUUID } from 'node:crypto';
import { resolve } from 'node:path';
import react from '@vitejs/plugin-react';
import { defineConfig } from 'electron-vite';
import { recordBundled } from './scripts/notices/record-bundled.mjs';

// The oldest runtime in use is Electron 25. Libraries are bundled, all but DuckDB, which is native, and 7-Zip.
const node = (input) => ({
  target: 'node18',
  externalizeDeps: false,
  rollupOptions: { input, external: [/^@duckdb\//], output: { format: 'cjs' } },
});

// Under Node 18, a process never ends if a finalizer falls due as it exits. Comlink can do without them.
const withoutFinalizers = {
  name: 'without-finalizers',
  transform: (code, id) =>
    /[\\/]comlink[\\/]/.test(id) ? code.replace('"FinalizationRegistry" in globalThis', 'false') : null,
};

// Code from the code cache cannot use `import()` itself, so it asks its loader. See store/code-cache.ts.
const importThroughLoader = {
  name: 'import-through-loader',
  renderChunk: (code) =>
    code.replaceAll('await import(', 'await (require.importModule ?? ((url) => import(url)))('),
};

// The dev server adds inline scripts and styles. A nonce admits those alone, so the policy still refuses in
// development what it would refuse in production.
function admitHotReload() {
  const nonce = randomUUID();
  return {
    name: 'admit-hot-reload',
    apply: 'serve',
    config: () => ({ html: { cspNonce: nonce } }),
    transformIndexHtml: (html) => html.replace(/(?:script|style)-src 'self'/g, `$& 'nonce-${nonce}'`),
  };
}

export default defineConfig(({ command }) => {
  const isDev = command === 'serve';
  const recorded = (bundle) => !isDev && recordBundled(bundle);
  return {
    main: {
      plugins: [withoutFinalizers, importThroughLoader, recorded('main')],
      define: { IS_DEV_BUILD: isDev },
      build: node({
        electron: 'electron/main.ts',
        cli: 'cli/main.ts',
        command: 'cli/command.ts',
        worker: 'workers/worker.ts',
        'serve-tasks': 'workers/serve-tasks.ts',
        'write-code-cache': 'cli/write-code-cache.ts',
      }),
    },
    preload: { plugins: [recorded('preload')], build: node({ preload: 'electron/preload.ts' }) },
    renderer: {
      root: 'renderer',
      plugins: [react(), admitHotReload(), recorded('renderer')],
      build: {
        target: 'chrome114',
        minify: true,
        chunkSizeWarningLimit: 1000,
        rollupOptions: { input: resolve('renderer/index.html') },
      },
    },
  };
});
