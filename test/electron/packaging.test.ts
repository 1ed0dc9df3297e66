// These targets need downloads, so they are not built here. electron-builder's own code is asked what it would do.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { runInNewContext } from 'node:vm';
import { expect, it } from 'vitest';

const require = createRequire(import.meta.url);
const sourceOf = (name) => readFileSync(require.resolve(`app-builder-lib/${name}`), 'utf8');
const { getConfig } = require('app-builder-lib/out/util/config/config');
const config = await getConfig(process.cwd(), null, null);

it('unpacks each launch of the portable program into a folder of its own', () => {
  // Without this name, the launcher takes a new folder each time. With it, it first empties the named one.
  const [, namesFolder] = /if \((.*)\) \{\s+defines\.UNPACK_DIR_NAME =/.exec(
    sourceOf('out/targets/nsis/NsisTarget.js'),
  );
  expect(runInNewContext(namesFolder, { unpackDirName: undefined })).toBe(true);
  expect(runInNewContext(namesFolder, { unpackDirName: config.portable.unpackDirName })).toBe(false);
});

it("keeps --no-sandbox out of the AppImage's menu entry", async () => {
  const AppImageTarget = require('app-builder-lib/out/targets/appimage/AppImageTarget').default;
  const packager = { config, platformSpecificBuildOptions: config.linux, appInfo: {} };
  const target = new AppImageTarget('appImage', packager, { computeDesktopEntry: (_, exec) => exec });
  expect(await target.desktopEntry.value).toMatch(/^\S*AppRun %U$/);
});
