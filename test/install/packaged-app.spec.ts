import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { expectNotices } from './notices';
import { CHECKOUT, electronRuntime, test } from './trial';

/** After this mark in the binary come a version, a count, and a character for each fuse. */
const FUSE_MARK = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX';
const FUSES = { runAsNode: 0, nodeOptions: 2, inspect: 3, asarIntegrity: 4, onlyAsar: 5 };

test('the packaged app opens, filters and exports, with the addon and the kernel', async ({ trial }) => {
  const { dist, version } = electronRuntime();
  const settings = [
    `electronDist=${dist}`,
    `electronVersion=${version}`,
    `directories.output=${trial.path('dist')}`,
  ];
  const flags = settings.map((setting) => `-c.${setting}`);
  trial.run('npx', ['electron-builder', '--linux', 'dir', '--publish', 'never', ...flags], { cwd: CHECKOUT });
  const app = trial.path('dist/linux-unpacked/sluice-desktop');
  expect(
    existsSync(trial.path('dist/linux-unpacked/resources/app.asar.unpacked/out/native/mapping.node')),
  ).toBe(true);
  expectNotices(trial.path('dist/linux-unpacked/resources/THIRD-PARTY-NOTICES.txt'));

  const binary = readFileSync(app);
  const first = binary.indexOf(FUSE_MARK) + FUSE_MARK.length + 2;
  const blown = Object.keys(FUSES).filter((name) => binary[first + FUSES[name]] === '1'.charCodeAt(0));
  expect(blown).toEqual(['asarIntegrity', 'onlyAsar']);
  // Playwright answers the file dialogs through the inspector, so this copy gets that one fuse back.
  binary.write('1', first + FUSES.inspect);
  writeFileSync(app, binary);

  expect(await trial.mainJobInWindow(app)).toMatchObject({
    isPackaged: true,
    mappedFiles: 1,
    usedKernel: true,
  });
});
