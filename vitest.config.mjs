import { defineConfig } from 'vitest/config';

// These wait for time limits and write large files, so they have a command of their own.
const FAULTS = ['test/engine/faults.test.ts', 'test/cli/limits.test.ts'];

export default defineConfig(({ mode }) => ({
  test: {
    include: mode === 'faults' ? FAULTS : ['test/**/*.test.{ts,mjs}'],
    exclude: mode === 'faults' ? [] : ['test/spark/**', ...FAULTS],
    maxWorkers: 2,
    reporters: ['default', './test/support/skip-reporter.mjs'],
    testTimeout: 120_000,
    hookTimeout: 60_000,
  },
}));
