import { defineConfig } from 'vitest/config';
import everywhere from '../../vitest.config.mjs';

const ALL = ['test/{engine,cli,host,store,promises}/**/*.test.ts'];

export default defineConfig(({ mode }) => ({
  test: { ...everywhere({ mode }).test, include: ALL, exclude: [] },
}));
