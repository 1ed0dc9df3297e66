import { defineConfig } from 'vitest/config';
import everywhere from '../../vitest.config.mjs';

const ALL = { include: ['test/{engine,cli,host,store,promises}/**/*.test.ts'], exclude: [] };

// Wine is slow, so the usual run has the files that deal with paths, files and processes, and not those that compute.
const USUAL = {
  include: [
    'test/{cli,host,promises}/*.test.ts',
    'test/engine/{input,follow}/*.test.ts',
    'test/engine/{glob,load/many-files,sql/parquet}.test.ts',
  ],
  exclude: ['test/cli/limits.test.ts'],
};

export default defineConfig(({ mode }) => ({
  test: { ...everywhere({ mode }).test, ...(mode === 'all' ? ALL : USUAL) },
}));
