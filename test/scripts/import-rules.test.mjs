// Each case lints a line as if it were the whole of a file, with the project's own configuration.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ESLint } from 'eslint';
import { expect, it, onTestFinished } from 'vitest';
import config from '../../eslint.config.mjs';

async function problems(filePath, code, cwd = process.cwd()) {
  const eslint = new ESLint({ cwd, overrideConfigFile: true, overrideConfig: config });
  const [{ messages }] = await eslint.lintText(code, { filePath });
  return messages
    .filter(({ ruleId }) => !ruleId?.endsWith('no-unused-vars'))
    .map(({ message }) => message)
    .join('\n');
}

const VALUE_FORMS = [
  (path) => `import { a } from '${path}';`,
  (path) => `import '${path}';`,
  (path) => `export * from '${path}';`,
  (path) => `void import('${path}');`,
];
const TYPE_FORMS = [
  (path) => `import type { A } from '${path}';`,
  (path) => `export type { A } from '${path}';`,
];
const FORMS = [...VALUE_FORMS, ...TYPE_FORMS];

it.each([
  ['core/new.ts', '../engine/a', 'core/ may not import engine/'],
  ['workers/deep/new.ts', '../../engine/a', 'workers/ may not import engine/'],
  ['renderer/state/new.ts', '../../host/a', 'renderer/ may not import host/'],
  ['cli/new.ts', '../test/a', 'cli/ may not import test/'],
  ['renderer/controls/new.tsx', '../actions/a', 'renderer/actions is in a layer above renderer/controls'],
  ['renderer/panels/sql/new.tsx', '../../frame/a', 'renderer/frame is in a layer above renderer/panels'],
  ['renderer/misc/new.ts', '../text/a', 'renderer/misc has no layer'],
  ['core/new.ts', 'node:fs', 'without node'],
  ['core/new.ts', 'react-dom', 'without react'],
  ['renderer/text/new.ts', 'fs', 'without node'],
  ['renderer/text/new.ts', 'electron', 'without electron'],
  ['engine/new.ts', 'electron', 'without electron'],
])('%s may not import %s in any form', async (file, path, message) => {
  for (const form of FORMS) expect(await problems(file, form(path))).toContain(message);
});

it.each([
  ['engine/new.ts', '../store/a'],
  ['engine/new.ts', 'node:fs'],
  ['renderer/charts/new.ts', '../grid/a'],
  ['renderer/state/new.ts', '../connection'],
])('%s may import %s', async (file, path) => {
  for (const form of FORMS) expect(await problems(file, form(path))).toBe('');
});

it('lets the engine import only types from the workers', async () => {
  for (const form of TYPE_FORMS) expect(await problems('engine/new.ts', form('../workers/a'))).toBe('');
  for (const form of VALUE_FORMS) {
    expect(await problems('engine/new.ts', form('../workers/a'))).toContain('only `import type`');
  }
});

it.each(FORMS.map((form) => [form('./b'), form]))('finds a cycle through %s', async (code, form) => {
  const folder = mkdtempSync(join(tmpdir(), 'sluice-lint-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'a.ts'), '');
  writeFileSync(join(folder, 'b.ts'), form('./c'));
  writeFileSync(join(folder, 'c.ts'), form('./a'));
  expect(await problems('a.ts', code, folder)).toMatch(/cycle/);
  expect(await problems('d.ts', code, folder)).toBe('');
});

it('refuses the one form of import that the check for cycles cannot see', async () => {
  expect(await problems('core/new.ts', "type A = import('./a').A;")).toContain('Write `import type`');
  expect(await problems('core/new.ts', "type A = import('node:fs').Stats;")).toContain('without node');
});

it('lets only the files that connect ask whether a log is on a cluster', async () => {
  for (const code of ['void log.spark;', 'const { spark } = log;']) {
    expect(await problems('renderer/panels/new.ts', code)).toContain('Ask what the log can do');
    expect(await problems('renderer/panels/dialogs/connect-new.ts', code)).toBe('');
  }
});
