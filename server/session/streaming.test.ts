import { extendedTask, input, observeEvent } from 'kirari';
import { readdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { openSession } from './test-support/open-session.ts';

const ROWS = 1_500_000;

function streaming(limits = {}) {
  return openSession(
    {
      inputs: { run: input.button() },
      server({ input, tasks }) {
        const task = extendedTask(tasks.count, { button: input.run });
        observeEvent(input.run, () => task.invoke(input.run() === 1 ? ROWS : 3));
        return { rows: task.result, status: task.status, count: () => task.result().rowCount };
      },
    },
    { config: { limits } },
  );
}

function expectEveryRowOnce(column, rows = ROWS) {
  expect([column.length, column.findIndex((value, index) => value !== index + 1)]).toEqual([rows, -1]);
}

/** Starts the stream for a page that acknowledges nothing, and waits until the server stops sending. */
async function stall(opened) {
  opened.acknowledging = false;
  opened.press('run');
  await expect.poll(() => opened.page.result('rows')?.batches.length).toBe(4);
}

test('a result streams in order, small batch first, while the task is still running', async () => {
  const { page, press, column, events, value } = streaming();
  press('run');
  await expect.poll(() => page.result('rows')?.end?.outcome).toBe('complete');
  expectEveryRowOnce(column('rows'));
  expect(value('count')).toBe(ROWS);
  expect(page.result('rows').batches[0].length).toBeLessThan(10_000);
  const firstBatch = events.findIndex(({ event }) => event === 'batch');
  expect(firstBatch).toBeLessThan(
    events.findIndex(({ payload }) => payload.outputs?.status?.content.text?.includes('success')),
  );
});

test('a page that does not acknowledge pauses its worker', async () => {
  const opened = streaming();
  await stall(opened);
  await sleep(500);
  expect(opened.value('status')).toBe('running');
  expect(opened.value('count')).toBe(opened.column('rows').length);
});

test('a page that has stopped reading does not hold the query open for ever, and loses nothing', async () => {
  const opened = streaming({ stalledReaderMs: 50 });
  await stall(opened);
  await expect.poll(() => opened.value('status')).toBe('success');
  expect(opened.page.result('rows').batches).toHaveLength(4);

  opened.acknowledging = true;
  opened.connect();
  await expect.poll(() => opened.page.result('rows').end?.outcome).toBe('complete');
  expectEveryRowOnce(opened.column('rows'));
});

test('cancelling a stream keeps its rows, says so, and keeps the worker', async () => {
  const opened = streaming();
  const { page, session, press, column } = opened;
  await stall(opened);
  const pid = page.workerPid;
  session.cancel('run');
  expect(page.result('rows').end).toMatchObject({
    outcome: 'cancelled',
    message: expect.stringMatching(/^Cancelled after [\d,]+ rows/),
  });

  opened.acknowledging = true;
  press('run');
  await expect.poll(() => column('rows')).toEqual([1, 2, 3]);
  expect(page.workerPid).toBe(pid);
});

test('a result past the size limit ends with a notice', async () => {
  const { page, press, column, value } = streaming({ resultBytes: 1024 ** 2 });
  press('run');
  await expect.poll(() => page.result('rows')?.end?.outcome).toBe('truncated');
  const rows = column('rows');
  expectEveryRowOnce(rows, value('count'));
  expect(page.result('rows').end.message).toContain(`first ${rows.length.toLocaleString('en-US')} rows`);
  expect(page.result('rows').end.message).toContain('1 MB');
});

test("a large result's file goes when a newer result replaces it", async () => {
  const { page, press, column, directory } = streaming();
  const files = () => readdirSync(directory).filter((name) => name.endsWith('.batches'));
  press('run');
  await expect.poll(() => page.result('rows')?.end?.outcome).toBe('complete');
  expect(files()).toHaveLength(1);
  press('run');
  await expect.poll(() => page.result('rows').batches.length).toBe(1);
  expect([column('rows'), files()]).toEqual([[1, 2, 3], []]);
});
