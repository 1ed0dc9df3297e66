import { defineConfig } from 'vitest/config';

// These are slow, so each set has a command of its own.
const APART = {
  faults: ['test/engine/faults.test.ts', 'test/cli/{limits,export-faults}.test.ts'],
  index: ['test/engine/index/*.test.ts'],
  readers: [
    'test/workers/kernel/*.test.ts',
    'test/formats/{fuzz,in-engine}.test.ts',
    'test/engine/input/{inputs,archives}.test.ts',
    'test/engine/export/reopening.test.ts',
    'test/engine/load/{whole-file,many-files}.test.ts',
  ],
};

export default defineConfig(({ mode }) => ({
  test: {
    include: APART[mode] ?? ['test/**/*.test.{ts,mjs}'],
    exclude: mode in APART ? [] : ['test/spark/**', ...Object.values(APART).flat()],
    maxWorkers: 2,
    env: { SLUICE_CACHE: 'off' },
    reporters: ['default', './test/support/skip-reporter.mjs'],
    testTimeout: 120_000,
    hookTimeout: 60_000,
  },
}));
