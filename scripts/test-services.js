import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ensureBrowser } from './lib/browser.js';
import { installDebianPackages } from './lib/debian.js';
import { prepareCheckout } from './lib/prepare-checkout.js';
import { SERVICES } from './services/index.js';
import { Workspace } from './services/workspace.js';

const words = process.argv.slice(2);
const onlyServe = words.includes('--serve');
const names = words.filter((word) => word !== '--serve');
const unknown = names.find((name) => !Object.hasOwn(SERVICES, name));
if (unknown !== undefined) {
  fail(
    `There is no service "${unknown}". Name any of ${Object.keys(SERVICES).join(', ')}, or none for all of them.`,
  );
}
const services = Object.entries(SERVICES).filter(([name]) => names.length === 0 || names.includes(name));

await ensureServicesInstalled();
if (!onlyServe) await prepareCheckout();

const interruption = new AbortController();
const { signal } = interruption;
/** @type {(() => unknown)[]} */
const cleanUps = [];
// Tests that need several services are named after none, and run when all are started.
const testFiles = names.length === 0 ? ['.services.'] : names.map((name) => `${name}.services.`);
const needsBrowser =
  !onlyServe && readdirSync('e2e').some((file) => testFiles.some((part) => file.includes(part)));
if (needsBrowser) await ensureBrowser();

for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, () => interruption.abort());
// A closed pipe or terminal must not end this script before it has stopped the services.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => interruption.abort());
try {
  const env = await startServices();
  await (onlyServe ? serve(env) : runTests(env));
} catch (error) {
  if (!signal.aborted) console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
} finally {
  for (const cleanUp of cleanUps.reverse()) await Promise.resolve().then(cleanUp).catch(console.error);
}

async function ensureServicesInstalled() {
  const missing = () => services.flatMap(([, service]) => (service.isInstalled() ? [] : service.packages));
  if (missing().length === 0) return;
  console.log(`Installing ${missing().join(', ')}.`);
  await installDebianPackages(missing());
  if (missing().length === 0) return;
  fail(
    'The service tests need Debian or a relative, and packages that could not be installed. Run this, then try again:\n' +
      `  sudo apt-get install ${missing().join(' ')}`,
  );
}

async function startServices() {
  /** @type {Record<string, string>} */
  const env = {};
  for (const [name, service] of services) {
    signal.throwIfAborted();
    console.error(`Starting ${name}.`);
    const folder = mkdtempSync(join(tmpdir(), `kirari-${name}-`));
    // munged wants its socket within everyone's reach. Keys are files that only their owner can read.
    chmodSync(folder, 0o711);
    const workspace = new Workspace(folder, signal);
    cleanUps.push(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }), workspace.stop);
    const started = await service.start(workspace);
    cleanUps.push(started.stop);
    Object.assign(env, started.env);
  }
  signal.throwIfAborted();
  return env;
}

/** @param {Record<string, string>} env */
async function serve(env) {
  for (const [name, value] of Object.entries(env)) console.log(`export ${name}='${value}'`);
  console.error('Ready. Ctrl+C stops the services.');
  await once(signal, 'abort');
}

/** @param {Record<string, string>} env */
async function runTests(env) {
  /** @param {string[]} args */
  const run = async (...args) => {
    signal.throwIfAborted();
    const child = spawn(process.execPath, [...args, ...testFiles], {
      stdio: 'inherit',
      env: { ...process.env, ...env },
    });
    signal.addEventListener('abort', () => child.kill('SIGINT'));
    const [code] = await once(child, 'exit');
    if (code !== 0) throw new Error('The service tests failed.');
  };
  await run('node_modules/vitest/vitest.mjs', 'run');
  // Playwright empties its output folder, which another run may be using.
  const output = `--output=test-results/services-${process.pid}`;
  if (needsBrowser) await run('node_modules/@playwright/test/cli.js', 'test', output);
}

/** @param {string} message */
function fail(message) {
  console.error(message);
  process.exit(1);
}
