import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    env: { SLUICE_CACHE: 'off' },
    include: ['test/spark/**/*.test.ts'],
    // The files share two executors, which some of them fill on purpose.
    fileParallelism: false,
    reporters: ['default', './test/support/skip-reporter.mjs'],
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 60_000 } },
  },
});
