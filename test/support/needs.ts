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
