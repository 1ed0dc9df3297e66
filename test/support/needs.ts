import { describe, it } from 'vitest';

/**
 * `describe` and `it` for tests that cannot run everywhere. Unlike `skipIf`, they give the reason for a skip,
 * which skip-reporter.mjs prints at the end of the run.
 */
export function needs(what: string, isMet: unknown) {
  if (isMet) return { describe, it };
  const skipped = (name: string) => it(name, ({ skip }) => skip(`needs ${what}`));
  return { describe: skipped, it: skipped };
}

export const onLinux = needs('Linux', process.platform === 'linux');
export const onUnix = needs('Linux or macOS', process.platform !== 'win32');
export const onWindows = needs('Windows, or `npm run test:windows`', process.platform === 'win32');

/** `lack` is what Wine does not give Node's Windows build. Real Windows runs the test. */
export const outsideWine = (lack: string) =>
  needs(`${lack}, which Wine lacks`, !process.env.SLUICE_TEST_WINE);
