import { spawn } from 'node:child_process';

const SIGNALS = /** @type {const} */ (['SIGINT', 'SIGTERM']);

/**
 * Runs a command in the foreground and tells whether it succeeded. A signal to this script stops the command too.
 * @param {string} command
 * @param {string[]} args
 * @returns {Promise<boolean>}
 */
export function succeeds(command, args) {
  // On Windows, npm is a batch file.
  const child = spawn(command, args, {
    stdio: 'inherit',
    shell: process.platform === 'win32' && command === 'npm',
  });
  /** @param {NodeJS.Signals} signal */
  const stop = (signal) => {
    child.once('exit', () => process.exit(1)).kill(signal);
  };
  for (const signal of SIGNALS) process.on(signal, stop);
  return new Promise((resolve) => {
    child.once('error', () => resolve(false)).once('close', (code) => resolve(code === 0));
  }).finally(() => SIGNALS.forEach((signal) => process.off(signal, stop)));
}

/**
 * @param {string} command
 * @param {string[]} args
 */
export async function runOrExit(command, args) {
  if (await succeeds(command, args)) return;
  console.error(`Failed: ${command} ${args.join(' ')}`);
  process.exit(1);
}
