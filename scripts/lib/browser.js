import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { installDebianPackages } from './debian.js';
import { succeeds } from './run.js';

const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

/** The browser for tests: `CHROMIUM_PATH`, or one on the PATH, or the one that Playwright installs. */
export async function findBrowser() {
  const { chromium } = await import('@playwright/test');
  const folders = (process.env.PATH ?? '').split(delimiter);
  return [
    process.env.CHROMIUM_PATH,
    ...COMMANDS.flatMap((command) => folders.map((folder) => join(folder, command))),
    chromium.executablePath(),
  ].find((path) => path && existsSync(path));
}

export async function ensureBrowser() {
  if (await findBrowser()) return;
  console.log('Installing Chromium for the browser tests.');
  await installDebianPackages(['chromium']);
  if (await findBrowser()) return;
  await succeeds(process.execPath, ['node_modules/@playwright/test/cli.js', 'install', 'chromium']);
  if (await findBrowser()) return;
  console.error('No browser could be installed. Install Chromium or Chrome, and set CHROMIUM_PATH to it.');
  process.exit(1);
}
