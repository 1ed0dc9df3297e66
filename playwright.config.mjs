import { defineConfig } from '@playwright/test';

// No test may touch the user's own index.
process.env.SLUICE_CACHE ??= 'off';

const FURTHER = /(?:reading|reopening|exports|fields|follow|formats|parts|sql|accessibility)\.spec\.ts$/;

export default defineConfig({
  testDir: 'test/window',
  testMatch: '*.spec.ts',
  // The windows would take the focus and the clipboard from each other.
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  // `npm test` runs the first, and `npm run test:window` the second.
  projects: [
    { name: 'main', testIgnore: FURTHER },
    { name: 'further', testMatch: FURTHER },
  ],
});
