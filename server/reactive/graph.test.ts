import { describe, expect, it, vi } from 'vitest';
import { isolate, observe, reactive, reactiveVal, reactiveValues } from './index.ts';
import { fail, nextTurn, peek, testSession } from './test-support/session.ts';

describe('a calc', () => {
  it('runs only when read, and after a change only when read again', () => {
    const { write } = testSession();
    const a = reactiveVal(1);
    const body = vi.fn(() => a() * 2);
    const double = reactive(body);
    write(a, 2);
    expect(body).toHaveBeenCalledTimes(0);
    expect(peek(double)).toBe(4);
    write(a, 3);
    expect(body).toHaveBeenCalledTimes(1);
    expect(peek(double)).toBe(6);
  });

  it('runs once for any number of reads and readers', () => {
    const { watch } = testSession();
    const body = vi.fn(() => 2);
    const two = reactive(body);
    expect([watch(() => two() + two()), watch(two), peek(two)]).toEqual([[4], [2], 2]);
    expect(body).toHaveBeenCalledTimes(1);
  });

  it('spares its readers when it recomputes an equal value', () => {
    const { watch, write } = testSession();
    const a = reactiveVal(1);
    const seen = watch(reactive(() => ({ odd: a() % 2 === 1 })));
    for (const value of [3, 5, 6]) write(a, value);
    expect(seen).toEqual([{ odd: true }, { odd: false }]);
  });

  it('keeps its error until a dependency changes, then recovers', () => {
    const { watch, write } = testSession();
    const a = reactiveVal(0);
    const body = vi.fn(() => a() || fail('zero'));
    const checked = reactive(body);
    const readers = [watch(checked), watch(checked)];
    expect(body).toHaveBeenCalledTimes(1);
    write(a, 1);
    for (const seen of readers) expect(seen).toEqual(['error: zero', 1]);
  });

  it('keeps a rejection for whoever awaits it later', async () => {
    const pending = peek(reactive(async () => fail('late')));
    await nextTurn();
    await expect(pending).rejects.toThrow('late');
  });

  it('is not rerun behind a guard that has just closed', () => {
    const { watch, write } = testSession();
    const user = reactiveVal({ name: 'a' });
    const body = vi.fn(() => user().name);
    const [present, name] = [reactive(() => user() !== null), reactive(body)];
    const seen = watch(() => (present() ? name() : 'nobody'));
    write(user, null);
    expect(seen).toEqual(['a', 'nobody']);
    expect(body).toHaveBeenCalledTimes(1);
  });

  it('names itself when it depends on itself, and recovers', () => {
    const { watch, write } = testSession();
    const loop = reactiveVal(false);
    const first = reactive(() => (loop() ? second() : 1), { label: 'first' });
    const second = reactive(() => first() + 1);
    const seen = watch(first);
    write(loop, true);
    write(loop, false);
    expect(seen).toEqual([1, expect.stringContaining('"first" depends on itself'), 1]);
  });

  it('settles when it writes to its own source', () => {
    const { watch } = testSession();
    const a = reactiveVal(3);
    const countdown = reactive(() => {
      const value = a();
      if (value > 0) a.set(value - 1);
      return value;
    });
    expect(watch(countdown).at(-1)).toBe(0);
  });

  it('works at the end of a chain of 1,000', () => {
    const { watch, write } = testSession();
    const a = reactiveVal(0);
    let last = a;
    for (let i = 0; i < 1000; i++) {
      const previous = last;
      last = reactive(() => previous() + 1);
    }
    const seen = watch(last);
    write(a, 1);
    expect(seen).toEqual([1000, 1001]);
  });
});

describe('an effect', () => {
  it('first runs at the next flush, and once for several writes', () => {
    const { run, flush, write } = testSession();
    const a = reactiveVal(1);
    const seen = [];
    run(() => observe(() => seen.push(a())));
    expect(seen).toEqual([]);
    flush();
    a.set(2);
    write(a, 3);
    expect(seen).toEqual([1, 3]);
  });

  it('never sees a value and its calc out of step, in either order', () => {
    const { watch, write } = testSession();
    const a = reactiveVal(1);
    const tenfold = reactive(() => a() * 10);
    const readers = [watch(() => a() + tenfold()), watch(() => tenfold() + a())];
    write(a, 2);
    for (const seen of readers) expect(seen).toEqual([11, 22]);
  });

  it('depends only on what its latest run read', () => {
    const { watch, write } = testSession();
    const [useA, a] = [reactiveVal(true), reactiveVal('a')];
    const seen = watch(() => (useA() ? a() : 'other'));
    write(useA, false);
    write(a, 'changed');
    expect(seen).toEqual(['a', 'other']);
  });

  it('runs by priority, and ties in the order queued', () => {
    const { run, flush, write } = testSession();
    const order = [];
    const triggers = Object.entries({ low: -1, a: 0, b: 0, high: 5 }).map(([name, priority]) => {
      const trigger = reactiveVal(0);
      run(() => observe(() => order.push(name + trigger()), { priority }));
      return trigger;
    });
    flush();
    for (const index of [0, 2, 1]) triggers[index].set(1);
    write(triggers[3], 1);
    expect(order).toEqual(['high0', 'a0', 'b0', 'low0', 'high1', 'b1', 'a1', 'low1']);
  });

  it('reruns within one flush when it changes what it has read', () => {
    const { watch } = testSession();
    const a = reactiveVal(3);
    expect(watch(() => a() > 0 && a.set(a() - 1))).toEqual([true, true, true, false]);
  });

  it('does not retrigger itself by writing before it reads', () => {
    const { watch, write } = testSession();
    const [a, b] = [reactiveVal(1), reactiveVal(0)];
    const seen = watch(() => b.set(a()) && b());
    write(a, 2);
    expect(seen).toEqual([1, 2]);
  });

  it('runs once on resume, however often it was invalidated while suspended', () => {
    const { run, flush, write } = testSession();
    const a = reactiveVal(0);
    const seen = [];
    const observer = run(() => observe(() => seen.push(a()), { suspended: true }));
    for (const values of [[1, 2], [3, 4], []]) {
      for (const value of values) write(a, value);
      observer.resume();
      flush();
      observer.suspend();
    }
    expect(seen).toEqual([2, 4]);
  });

  it('keeps a queued run when suspended, and loses it when destroyed', () => {
    const { run, flush } = testSession();
    const seen = [];
    run(() => observe(() => seen.push('suspended'))).suspend();
    run(() => observe(() => seen.push('destroyed'))).destroy();
    flush();
    expect(seen).toEqual(['suspended']);
  });

  it('reports its error and lives on, as do the others', () => {
    const { run, watch, write, errors } = testSession();
    const a = reactiveVal(1);
    run(() => observe(() => fail(`run ${a()}`)));
    const seen = watch(a);
    write(a, 2);
    expect(errors.map((error) => error.message)).toEqual(['run 1', 'run 2']);
    expect(seen).toEqual([1, 2]);
  });

  it('reports a rejection like a throw', async () => {
    const { run, errors } = testSession();
    run(() => observe(async () => fail(await 'late')));
    await nextTurn();
    expect(errors).toMatchObject([{ message: 'late' }]);
  });

  it('calls onInvalidate once before each rerun, and not when spared', () => {
    const { watch, write } = testSession();
    const a = reactiveVal(1);
    const onInvalidate = vi.fn();
    const isBig = reactive(() => a() > 5);
    watch(isBig, { onInvalidate });
    write(a, 2);
    expect(onInvalidate).toHaveBeenCalledTimes(0);
    write(a, 9);
    expect(onInvalidate).toHaveBeenCalledTimes(1);
  });
});

describe('a value', () => {
  const circular = () => {
    const node = {};
    return Object.assign(node, { left: node, right: node });
  };

  it.each([
    ['a copy of plain data', () => ({ list: [1, NaN, { when: new Date(5) }] }), false],
    ['a Map', () => new Map(), true],
    ['a class instance', () => new URL('http://localhost/'), true],
    ['circular data', circular, true],
  ])('on being given %s, changes only if it cannot be shown equal', (_name, make, changes) => {
    const { watch, flush } = testSession();
    const value = reactiveVal(make());
    const seen = watch(value);
    expect(value.set(make())).toBe(changes);
    flush();
    expect(seen).toHaveLength(changes ? 2 : 1);
  });

  it('takes its own equality', () => {
    const name = reactiveVal('a', { equals: (x, y) => x.toLowerCase() === y.toLowerCase() });
    expect([name.set('A'), name.set('b')]).toEqual([false, true]);
  });

  it('cannot be read outside a reactive context, nor can a calc or a store', () => {
    const { run } = testSession();
    expect(reactiveVal(1, { label: 'count' })).toThrow('"count" was used outside a reactive context');
    expect(() => run(reactive(() => 1))).toThrow('outside a reactive context');
    expect(() => reactiveValues().get('a')).toThrow('outside a reactive context');
  });
});

describe('a keyed store', () => {
  it('reruns the reader of a key, even an absent one, only for that key', () => {
    const { watch, flush } = testSession();
    const store = reactiveValues({ a: 1 });
    const [value, present] = [watch(() => store.get('b')), watch(() => store.has('b'))];
    const steps = [() => store.set('a', 2), () => store.set('b', [1]), () => store.set('b', [1])];
    for (const step of [...steps, () => store.delete('b'), () => store.delete('b')]) {
      step();
      flush();
    }
    expect(value).toEqual([undefined, [1], undefined]);
    expect(present).toEqual([false, true, false]);
  });

  it('reruns the reader of its keys only when one comes or goes', () => {
    const { watch, flush } = testSession();
    const store = reactiveValues({ a: 1 });
    const seen = watch(store.keys);
    for (const key of ['a', '__proto__']) {
      store.set(key, undefined);
      flush();
    }
    expect(seen).toEqual([['a'], ['a', '__proto__']]);
  });
});

describe('isolate', () => {
  it('gives current values without depending on them', () => {
    const { watch, write } = testSession();
    const [a, trigger] = [reactiveVal(1), reactiveVal(0)];
    const tenfold = reactive(() => a() * 10);
    const seen = watch(() => trigger() + isolate(tenfold));
    write(a, 2);
    write(trigger, 1);
    expect(seen).toEqual([10, 21]);
  });

  it('lets writes invalidate others', () => {
    const { watch } = testSession();
    const a = reactiveVal(1);
    const seen = watch(a);
    watch(() => isolate(() => a.set(a() + 1)));
    expect(seen).toEqual([1, 2]);
  });
});
