import { input, invalidateLater, need, observe, onSessionEnd, query, req, SafeError, validate } from 'kirari';
import { existsSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { isAlive } from '../../e2e/support/processes.ts';
import { openSession } from './test-support/open-session.ts';

const inputs = { n: input.slider({ min: 0, max: 10 }) };
const failing = (error) => () => {
  throw error;
};

test("an output's error stays in it, and is generic in production unless marked safe", () => {
  const { content, value, logs, session } = openSession({
    server: () => ({
      bad: failing(new Error('secret')),
      safe: failing(new SafeError('Try later.')),
      good: () => 1,
    }),
  });
  expect(content('bad')).toEqual({ kind: 'error', message: expect.stringContaining(session.id) });
  expect(JSON.stringify(content('bad'))).not.toContain('secret');
  expect(content('safe')).toEqual({ kind: 'error', message: 'Try later.' });
  expect(value('good')).toBe(1);
  expect(logs).toContainEqual(expect.objectContaining({ output: 'bad', session: session.id }));
});

test('in development an error comes with its stack', () => {
  const { content } = openSession(
    { server: () => ({ bad: failing(new Error('secret')) }) },
    { development: true },
  );
  expect(content('bad')).toMatchObject({
    message: 'secret',
    detail: expect.stringContaining('outputs.test.ts'),
  });
});

test("an effect's error is logged and shown as a notice, and the session lives", async () => {
  const { page, set, value, logs } = openSession({
    inputs,
    server({ input }) {
      observe(failing(new Error('in effect')));
      return { n: input.n };
    },
  });
  set('n', 4);
  expect(value('n')).toBe(4);
  expect(page.notices).toMatchObject([{ level: 'error' }]);
  expect(logs[0].err.message).toBe('in effect');
});

test('req blanks an output, its other forms keep it, and validate shows every message', () => {
  const { page, set, content, value } = openSession({
    inputs,
    server: ({ input }) => ({
      blank: () => req(input.n() < 5) && input.n(),
      kept: () => req.keep(input.n() < 5) && input.n(),
      busy: () => req.busy(input.n() < 5) && input.n(),
      checked: () => validate(need(input.n() < 5, 'Too many.'), need(input.n() < 6, 'Far too many.')),
    }),
  });
  set('n', 2);
  set('n', 7);
  expect(content('blank')).toEqual({ kind: 'empty' });
  expect([value('kept'), page.outputs.kept.busy]).toEqual([2, false]);
  expect([value('busy'), page.outputs.busy.busy]).toEqual([2, true]);
  expect(content('checked')).toEqual({ kind: 'invalid', messages: ['Too many.', 'Far too many.'] });
  set('n', 3);
  expect([value('busy'), page.outputs.busy.busy]).toEqual([3, false]);
});

test('a hidden output does not run, and runs once when shown if it is stale', () => {
  const runs = { lazy: 0, eager: 0 };
  const { session, set, value } = openSession(
    {
      inputs,
      runWhenHidden: ['eager'],
      server: ({ input }) => ({
        lazy: () => (runs.lazy++, input.n()),
        eager: () => (runs.eager++, input.n()),
      }),
    },
    { visible: [] },
  );
  set('n', 1);
  set('n', 2);
  expect(runs).toEqual({ lazy: 0, eager: 3 });
  session.setVisible(['lazy']);
  session.setVisible([]);
  session.setVisible(['lazy']);
  expect([runs.lazy, value('lazy')]).toEqual([1, 2]);
});

test('outputs of one flush leave together, and a slow one is marked busy before its value', async () => {
  const { set, value, history, events } = openSession({
    inputs,
    server: ({ input, tasks }) => ({
      a: input.n,
      b: () => -input.n(),
      slow: query(() => tasks.echo(input.n())),
    }),
  });
  await expect.poll(() => value('slow')).toBe(0);
  set('n', 3);
  expect(Object.keys(events.at(-1).payload.outputs).sort()).toEqual(['a', 'b', 'slow']);
  await expect.poll(() => value('slow')).toBe(3);
  expect(history('slow').map(({ busy }) => busy)).toEqual([true, false, true, false]);
});

test('a refused input leaves the old value standing, and the page is told', () => {
  const { page, set, value } = openSession({ inputs, server: ({ input }) => ({ n: input.n }) });
  set('n', 11);
  set('nope', 1);
  expect([value('n'), page.inputs.n.value, page.seen]).toEqual([0, 0, 2]);
  expect(page.notices.map(({ message }) => message)).toEqual([
    expect.stringContaining('"n"'),
    expect.stringContaining('no input "nope"'),
  ]);
});

test('mistakes in what server() returns are named', () => {
  expect(() => openSession({ server: () => ({ total: 3 }) })).toThrow('Write total: () => value');
  expect(() => openSession({ server: async () => ({}) })).toThrow('cannot be async');
  const { content } = openSession({ server: () => ({ late: async () => 1 }) }, { development: true });
  expect(content('late').message).toContain('Put slow work in a task');
  const unrun = openSession(
    { server: ({ tasks }) => ({ call: () => tasks.echo(1) }) },
    { development: true },
  );
  expect(unrun.content('call').message).toContain('with query(');
});

test('at the end each callback runs once, timers stop, and the worker and its files go', async () => {
  const last = vi.fn();
  const { session, page, clock, events, directory, value } = openSession({
    server() {
      onSessionEnd(failing(new Error('first')));
      onSessionEnd(last);
      let ticks = 0;
      return { ticks: () => (invalidateLater(1000), ticks++) };
    },
  });
  clock.advance(2000);
  expect(value('ticks')).toBe(2);
  await expect.poll(() => page.workerPid).toBeGreaterThan(0);

  await Promise.all([session.end('Over.'), session.end('Again.')]);
  clock.advance(5000);
  expect(events.at(-1)).toEqual({ event: 'ended', payload: { message: 'Over.' } });
  expect(last).toHaveBeenCalledOnce();
  expect([isAlive(page.workerPid), existsSync(directory)]).toEqual([false, false]);
});
