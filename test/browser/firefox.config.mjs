// For scripts/test-firefox.mjs, which runs another Playwright than ours. So this imports none.
export default {
  testMatch: '*.spec.ts',
  outputDir: '../../test-results/firefox',
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  reporter: 'list',
  use: {
    viewport: { width: 1440, height: 900 },
    browserName: 'firefox',
    // An ordinary Firefox, through WebDriver BiDi, and not Playwright's own build.
    channel: 'moz-firefox',
    launchOptions: {
      executablePath: process.env.FIREFOX,
      // The browser reaches nothing but loopback.
      firefoxUserPrefs: {
        'network.dns.disabled': true,
        'network.trr.mode': 5,
        'network.captive-portal-service.enabled': false,
        'network.connectivity-service.enabled': false,
        'datareporting.healthreport.uploadEnabled': false,
        'datareporting.policy.dataSubmissionEnabled': false,
        'datareporting.usage.uploadEnabled': false,
        'toolkit.telemetry.enabled': false,
        // The page has no icon, and its policy refuses the one that Firefox asks for by itself.
        'browser.chrome.site_icons': false,
      },
    },
  },
};
