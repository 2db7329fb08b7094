import { defineConfig } from '@playwright/test';
import base from '../../playwright.config';

export default defineConfig({
  ...base,
  testDir: '.',
  testMatch: '*.spec.ts',
  outputDir: '../../test-results/integration',
  globalSetup: './support/requireServers.ts',
  // The tests of a file share its servers.
  fullyParallel: false,
});
