import { expect, test } from 'vitest';
import { runSliced } from './sliced.ts';

function* until(finished, onStep = () => {}) {
  while (!finished()) yield onStep();
  return 'done';
}

test('short work ends before the call returns', () => {
  let result;
  runSliced(
    until(() => true),
    (value) => (result = value),
  );
  expect(result).toBe('done');
});

test('long work lets other tasks run', async () => {
  let timerFired = false;
  setTimeout(() => (timerFired = true));
  expect(
    await new Promise((resolve) =>
      runSliced(
        until(() => timerFired),
        resolve,
      ),
    ),
  ).toBe('done');
});

test('stopped work takes no further step', async () => {
  let steps = 0;
  runSliced(
    until(
      () => false,
      () => steps++,
    ),
    () => {},
  )();
  const before = steps;
  await new Promise((resolve) => setTimeout(resolve, 30));
  expect(steps).toBe(before);
});
