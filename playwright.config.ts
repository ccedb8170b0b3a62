import { defineConfig } from '@playwright/test';
import { findBrowser } from './scripts/lib/browser.js';
import { wantsServiceTests } from './scripts/services/for-tests.js';

export default defineConfig({
  testDir: 'e2e',
  testIgnore: wantsServiceTests ? [] : '*.services.spec.ts',
  globalSetup: './e2e/support/build-apps.ts',
  workers: 1,
  forbidOnly: true,
  reporter: 'list',
  timeout: 120_000,
  expect: { timeout: 30_000 },
  use: { locale: 'en-US', launchOptions: { executablePath: await findBrowser() } },
});
