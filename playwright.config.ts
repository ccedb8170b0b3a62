import { defineConfig } from '@playwright/test';
import { findBrowser } from './scripts/lib/browser.js';

export default defineConfig({
  testDir: 'e2e',
  globalSetup: './e2e/support/build-apps.ts',
  workers: 1,
  forbidOnly: true,
  reporter: 'list',
  timeout: 120_000,
  expect: { timeout: 30_000 },
  use: { locale: 'en-US', launchOptions: { executablePath: await findBrowser() } },
});
