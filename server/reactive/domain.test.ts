import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { describe, expect, it, vi } from 'vitest';
import { currentDomain, invalidateLater, isolate, observe, onDispose, onSessionEnd } from './index.ts';
import { reactive, reactiveVal, reactiveValues, scope } from './index.ts';
import { fail, nextTurn, peek, testSession } from './test-support/session.ts';

async function isCollected(reference) {
  setFlagsFromString('--expose-gc');
  // A WeakRef holds its target until the turn ends.
  await nextTurn();
  runInNewContext('gc')();
  return reference.deref() === undefined;
}

describe('a domain', () => {
  it('flushes by itself after writes, once', async () => {
    const { watch, counts } = testSession();
    const a = reactiveVal(0);
    const seen = watch(a);
    a.set(1);
    a.set(2);
    await Promise.resolve();
    expect([seen, counts.flushes]).toEqual([[0, 2], 2]);
  });

  it('is current inside run and its own nodes, but not inside a module-level calc', () => {
    const { run, watch, domain } = testSession();
    const shared = reactive(currentDomain);
    expect(run(currentDomain)).toBe(domain);
    expect(watch(currentDomain)[0]).toBe(domain);
    expect(isolate(run(() => reactive(currentDomain)))).toBe(domain);
    expect([watch(shared)[0], currentDomain()]).toEqual([undefined, undefined]);
  });
});

describe('the end of a session', () => {
  it('calls each callback once, even if another throws', () => {
    const { run, domain, errors } = testSession();
    const last = vi.fn(reactiveVal('readable'));
    for (const callback of [() => fail('first'), last]) run(() => onSessionEnd(callback));
    domain.end();
    domain.end();
    expect(last.mock.results).toEqual([{ type: 'return', value: 'readable' }]);
    expect(errors).toMatchObject([{ message: 'first' }]);
  });

  it('stops effects and timers, including those made by other effects', async () => {
    const { watch, domain, clock, counts } = testSession();
    const a = reactiveVal(0);
    const inner = vi.fn(() => invalidateLater(100 + a()));
    watch(() => observe(inner));
    a.set(1);
    domain.end();
    expect(clock.pendingTimers).toBe(0);
    domain.run(() => observe(inner));
    domain.flush();
    await nextTurn();
    expect([inner.mock.calls.length, counts.flushes, domain.ended]).toEqual([1, 1, true]);
  });

  it('leaves values and calcs usable', () => {
    const { run, watch, domain } = testSession();
    const a = run(() => reactiveVal(1));
    const double = run(() => reactive(() => a() * 2));
    watch(double);
    domain.end();
    expect([a.set(5), peek(double)]).toEqual([true, 10]);
  });

  it('cannot be watched for outside a session', () => {
    expect(() => onSessionEnd(() => {})).toThrow('outside a session');
  });
});

describe('module-level state', () => {
  it('reaches every session, is computed once, and outlives its first reader', async () => {
    const a = reactiveVal(1);
    const body = vi.fn(() => a() * 2);
    const double = reactive(body);
    const sessions = [testSession(), testSession(), testSession()];
    const seen = sessions.map(({ watch }) => watch(double));
    sessions[0].domain.end();
    a.set(2);
    await Promise.resolve();
    expect(seen).toEqual([[2], [2, 4], [2, 4]]);
    expect(body).toHaveBeenCalledTimes(2);
  });

  it('lets go of a session that has ended', async () => {
    const [a, store] = [reactiveVal(1), reactiveValues()];
    const double = reactive(() => a() * 2);
    const { run, watch, domain } = testSession();
    const reference = run(() => {
      const held = {};
      watch(reactive(() => [a(), double(), store.get('key'), store.keys(), held].length));
      return new WeakRef(held);
    });
    expect(await isCollected(reference)).toBe(false);
    domain.end();
    expect(await isCollected(reference)).toBe(true);
    expect([peek(double), peek(store.keys)]).toEqual([2, []]);
  });
});

describe('a loop that never settles', () => {
  it('is stopped with an error that names it, while effects that only watch it live on', () => {
    const { run, watch, write, errors } = testSession();
    const a = reactiveVal(0);
    const seen = watch(a, { priority: 1 });
    run(() => observe(() => a.set(a() + 1), { label: 'counter' }));
    write(a, 1);
    expect(errors).toMatchObject([
      { code: 'usage', message: expect.stringMatching(/^"counter" was stopped/) },
    ]);
    write(a, -1);
    expect(seen.at(-1)).toBe(-1);
  });

  it('is stopped when it runs between two sessions', async () => {
    const holder = reactiveVal(null);
    const sessions = [testSession(), testSession()];
    sessions.forEach(({ watch }, id) => watch(() => holder() !== id && holder.set(id)));
    await expect.poll(() => sessions.flatMap(({ errors }) => errors)[0]).toMatchObject({ code: 'usage' });
  });

  it('is stopped when it is made of ever new effects', () => {
    const { watch, errors } = testSession();
    const spawn = () => observe(spawn);
    watch(spawn);
    expect(errors).toMatchObject([{ code: 'usage' }]);
  });

  it('lets the event loop turn when it runs through promises', async () => {
    const { run, domain } = testSession();
    const a = reactiveVal(0);
    run(() => observe(async () => a.set((await a()) + 1)));
    await nextTurn();
    domain.end();
    expect(peek(a)).toBeGreaterThan(1);
  });

  it('is not confused with many separate changes', () => {
    const { watch, write, errors } = testSession();
    const [a, copy] = [reactiveVal(0), reactiveVal(0)];
    watch(() => copy.set(a()));
    for (let i = 1; i <= 3000; i++) write(a, i);
    expect([peek(copy), errors]).toEqual([3000, []]);
  });
});

describe('a scope', () => {
  const counter = (step) =>
    scope(() => {
      const total = reactiveVal(0);
      observe(() => {
        invalidateLater(100);
        total.set(isolate(total) + step);
      });
      return total;
    });

  it('keeps its own state, and stops only its own effects and timers', () => {
    const { run, clock } = testSession();
    const [ones, tens] = run(() => [counter(1), counter(10)]);
    clock.advance(100);
    ones.dispose();
    clock.advance(100);
    expect([peek(ones.value), peek(tens.value), clock.pendingTimers]).toEqual([2, 30, 1]);
  });

  it('cleans up deepest first, once', () => {
    const { run, domain } = testSession();
    const order = [];
    const nest = (depth) =>
      scope(() => {
        onDispose(() => order.push(depth));
        if (depth < 3) nest(depth + 1);
      });
    const outer = run(() => nest(1));
    outer.dispose();
    outer.dispose();
    domain.end();
    expect(order).toEqual([3, 2, 1]);
  });

  it('ends with its session, or when its function throws', () => {
    const { run, flush, domain, clock } = testSession();
    run(() => counter(1));
    expect(() => run(() => scope(() => counter(1) && fail('half built')))).toThrow('half built');
    flush();
    expect(clock.pendingTimers).toBe(1);
    domain.end();
    expect(clock.pendingTimers).toBe(0);
  });

  it('does not leave an outside reader of its calc with a stale value', () => {
    const { run, watch, write } = testSession();
    const a = reactiveVal(1);
    const part = run(() => scope(() => reactive(() => a() * 2)));
    const seen = watch(part.value);
    part.dispose();
    write(a, 2);
    write(a, 3);
    expect(seen).toEqual([2, 4, 6]);
  });
});
