import { defineConfig } from '@playwright/test';
import { findChromium } from './scripts/chromium.js';

export default defineConfig({
  testDir: 'e2e',
  testMatch: '**/e2e/*.spec.ts',
  fullyParallel: true,
  workers: 2,
  // A test that passes only the second time is listed as flaky, with its first failure. Treat that as a bug to find.
  retries: process.env.CI ? 1 : 0,
  forbidOnly: Boolean(process.env.CI),
  // No test measures time, so these only have to outlast a loaded machine.
  timeout: 120_000,
  expect: { timeout: 30_000 },
  // Without a terminal, `line` prints a line for each test, and buries the failures of the checks before it.
  reporter: process.env.CI ? 'dot' : 'line',
  use: {
    viewport: { width: 1440, height: 900 },
    launchOptions: { executablePath: findChromium() },
  },
});
