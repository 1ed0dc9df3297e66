// Records which packages end up in a bundle, for the third-party notices.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';

export const BUNDLES = ['main', 'preload', 'renderer'];
export const recordOf = (bundle) => `out/.bundled/${bundle}.json`;

/** The folder of the package that a module comes from, or undefined for our own code. */
function packageOf(id) {
  // Code that the bundler adds has ids such as \0vite/preload-helper.js.
  const helper = /^\0(vite|rolldown)\b/.exec(id);
  if (helper) return `node_modules/${helper[1]}`;
  const path = relative('.', id.replace('\0', '')).replaceAll('\\', '/');
  return /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)?.[0];
}

export function recordBundled(bundle) {
  const styleSheets = new Set();
  // What CSS takes in with @import is no module of the bundle, so it is found in the merged style sheet.
  const findStyleSheets = {
    postcssPlugin: 'record-bundled',
    OnceExit: (sheet) =>
      sheet.walk(({ source }) => void (source?.input.file && styleSheets.add(source.input.file))),
  };
  let root;
  return {
    name: 'record-bundled',
    config: () => ({ css: { postcss: { plugins: [findStyleSheets] } } }),
    configResolved: (config) => void (root = config.root),
    generateBundle(_options, output) {
      const sources = Object.values(output).flatMap((file) =>
        file.type === 'chunk' ? file.moduleIds : file.originalFileNames.map((name) => resolve(root, name)),
      );
      const folders = new Set([...sources, ...styleSheets].flatMap((id) => packageOf(id) ?? []));
      mkdirSync(dirname(recordOf(bundle)), { recursive: true });
      writeFileSync(recordOf(bundle), JSON.stringify([...folders]));
    },
  };
}
