import { appendFileSync, existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import './point.ts';

class PriceError extends Error {}

export const square = (_context, x) => x * x;
export const echo = (_context, value) => value;
export const pid = () => process.pid;
export const nap = ({ signal }, ms) => sleep(ms, ms, { signal });
export const exit = () => process.exit(7);
export const swap = (_context, { point }) => [point.swapped()];
export const makeFunction = () => ({ callback() {} });
export const remember = ({ state }, [key, value]) => (state[key] = value);
export const recall = ({ state }) => ({ ...state, leak: globalThis.leak });
export const leak = () => (globalThis.leak = true);
export const nodeArguments = () => process.execArgv;
export const rows = ({ db }, text) => db.streamArrow(text);
export const crashSoon = () => void setTimeout(() => process.exit(9), 20);

export function spin({ progress }) {
  progress(0);
  for (;;);
}

export function failOnOdd(_context, n) {
  if (n % 2 === 1) throw new PriceError(`odd ${n}`, { cause: new RangeError('inner') });
  return n;
}

export async function waitForFile({ signal }, file) {
  while (!existsSync(file)) await sleep(5, undefined, { signal });
  return process.pid;
}

export function record(_context, { file, n, exit }) {
  appendFileSync(file, `${n}\n`);
  if (exit) process.exit(1);
  return n;
}

export function dropGarbage({ state }) {
  state.reference = new WeakRef({});
  // A new WeakRef holds its target until the turn ends.
  return sleep(1);
}
export const garbageIsGone = ({ state }) => state.reference.deref() === undefined;

export function print(_context, text) {
  console.log(text);
  console.error(text);
}
