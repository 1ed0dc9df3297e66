import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { build } from 'vite';
import { expect, it, onTestFinished } from 'vitest';
import { dependenciesOf, noticesFor } from '../../scripts/notices/licences.mjs';
import { recordBundled, recordOf } from '../../scripts/notices/record-bundled.mjs';

function project(files) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'sluice-notices-')));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
  return root;
}

function library(name, files = {}, manifest = {}) {
  const all = {
    'package.json': JSON.stringify({ name, version: '1.0.0', license: 'MIT', ...manifest }),
    ...files,
  };
  return Object.fromEntries(
    Object.entries(all).map(([file, text]) => [`node_modules/${name}/${file}`, text]),
  );
}

it('records the packages behind scripts, late imports, style sheets and fonts, and no others', async () => {
  const root = project({
    'index.html': '<script type="module" src="./main.js"></script>',
    'main.js': "import 'early'; import './main.css'; void import('late');",
    'main.css': "@import 'sheet/a.css'; @font-face { src: url(./node_modules/font/a.woff2); }",
    ...library('early', { 'index.js': 'console.log(1);' }),
    ...library('late', { 'index.js': 'console.log(2);' }),
    ...library('sheet', { 'a.css': 'a { color: red; }' }),
    ...library('font', { 'a.woff2': 'x'.repeat(10_000) }),
    ...library('unused', { 'index.js': 'console.log(3);' }),
  });
  onTestFinished(() => rmSync(recordOf('test')));
  await build({ root, configFile: false, logLevel: 'error', plugins: [recordBundled('test')] });
  const names = JSON.parse(readFileSync(recordOf('test'), 'utf8')).map((folder) => basename(folder));
  expect(names.sort()).toEqual(['early', 'font', 'late', 'sheet', 'vite']);
});

it('quotes the licence and notice of each dependency, at any depth, once', () => {
  const root = project({
    'package.json': JSON.stringify({ dependencies: { api: '1' }, devDependencies: { tool: '1' } }),
    ...library(
      'api',
      { LICENSE: 'Terms of api', NOTICE: 'Thanks' },
      { optionalDependencies: { here: '1', elsewhere: '1' } },
    ),
    ...library('here', { 'licence.md': 'Terms of here' }),
  });
  const folders = [...dependenciesOf(root)];
  const lines = noticesFor([...folders, ...folders]).split('\n');
  expect(lines.filter((line) => /\w/.test(line))).toEqual([
    'api 1.0.0 (MIT)',
    'Terms of api',
    'Thanks',
    'here 1.0.0 (MIT)',
    'Terms of here',
  ]);
});

it('names every package that has no licence text, and says where to put one', () => {
  const root = project({ ...library('@a/bare'), ...library('blank', { LICENSE: '\n' }) });
  const folders = ['@a/bare', 'blank'].map((name) => join(root, 'node_modules', name));
  expect(() => noticesFor(folders)).toThrow(
    /@a\/bare 1\.0\.0.*supplied\/@a\+bare@1\.0\.0\.txt\.\n.*blank 1\.0\.0/,
  );
});
