import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';

const ONE_OF_EACH = {
  'the main process': 'zod',
  'the command line': 'commander',
  'a worker, loaded late': 'tar-stream',
  'a library left out of the bundle': '7z-wasm',
  'the page': 'react-dom',
  "a library's own dependency": '@floating-ui/core',
  'the text font': '@fontsource-variable/inter',
  'the code font': '@fontsource-variable/jetbrains-mono',
  'the kernel': 'assemblyscript',
  'a native library': `@duckdb/node-bindings-${process.platform}-${process.arch}`,
};

export function expectNotices(path: string) {
  const text = readFileSync(path, 'utf8');
  const names = [...text.matchAll(/^-{80}\n(\S+) \d.*\n-{80}$/gm)].map(([, name]) => name);
  for (const [part, name] of Object.entries(ONE_OF_EACH)) expect(names, part).toContain(name);
  expect(names).not.toContain('eslint');
  expect(text).toContain('SIL OPEN FONT LICENSE');
}
