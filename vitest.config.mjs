import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.{ts,mjs}'],
    exclude: ['test/spark/**'],
    maxWorkers: 2,
    reporters: ['default', './test/support/skip-reporter.mjs'],
    testTimeout: 120_000,
    hookTimeout: 60_000,
  },
});
