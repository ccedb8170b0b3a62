import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { debounce, invalidateLater, reactivePoll, reactiveVal, realClock } from './index.ts';
import { req, throttle, validate } from './index.ts';
import { fail, peek, testSession } from './test-support/session.ts';

function fakeRealClock() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
}

/** When the reader of a paced value ran and what it saw, for writes given as { time: value }. */
function timeline(pace, delay, writes) {
  const { run, watch, clock } = testSession();
  const source = reactiveVal('start');
  const paced = run(() => pace(source, delay));
  const seen = watch(() => `${clock.now()} ${paced()}`);
  for (const [time, value] of Object.entries(writes)) clock.setTimeout(() => source.set(value), Number(time));
  clock.advance(10_000);
  return seen;
}

describe('invalidateLater', () => {
  it('reruns no sooner than asked, and again only if called again', () => {
    const { watch, clock } = testSession();
    const seen = watch(() => {
      if (clock.now() < 200) invalidateLater(100);
      return clock.now();
    });
    clock.advance(99);
    expect(seen).toEqual([0]);
    clock.advance(1000);
    expect(seen).toEqual([0, 100, 200]);
  });

  it('drops the timer of a superseded run', () => {
    const { watch, write, clock } = testSession();
    const delay = reactiveVal(100);
    const seen = watch(() => invalidateLater(delay()) ?? clock.now());
    clock.advance(50);
    write(delay, 200);
    clock.advance(200);
    expect(seen).toEqual([0, 50, 250]);
  });

  it('refuses a bad time, and a call outside a reactive context', () => {
    const { watch } = testSession();
    expect(watch(() => invalidateLater(NaN))[0]).toMatch('got NaN as a time');
    expect(() => invalidateLater(1)).toThrow('outside a reactive context');
  });
});

describe('debounce', () => {
  it('starts without delay, and turns a burst into one update', () => {
    const writes = { 10: 'a', 90: 'b', 180: 'c', 500: 'd' };
    expect(timeline(debounce, 100, writes)).toEqual(['0 start', '280 c', '600 d']);
  });

  it('restarts the wait even when its source reruns to an equal value', () => {
    const sameForAll = (source, delay) => debounce(() => source().length, delay);
    expect(timeline(sameForAll, 100, { 10: 'a', 90: 'b' })).toEqual(['0 5', '190 1']);
  });
});

describe('throttle', () => {
  it('passes a change at once, and the last of a burst when the window closes', () => {
    const writes = { 10: 'a', 20: 'b', 30: 'c', 150: 'd', 500: 'e' };
    expect(timeline(throttle, 100, writes)).toEqual(['0 start', '10 a', '110 c', '210 d', '500 e']);
  });

  it('runs a reader of both it and its source once for a change that passes', () => {
    const { run, watch, write } = testSession();
    const source = reactiveVal(1);
    const paced = run(() => throttle(source, 100));
    const seen = watch(() => `${source()} ${paced()}`);
    write(source, 2);
    expect(seen).toEqual(['1 1', '2 2']);
  });
});

describe.each([
  ['debounce', debounce],
  ['throttle', throttle],
])('%s', (_name, pace) => {
  it('can be read before the first flush, and evaluates its source on every change', () => {
    const { run, flush, write } = testSession();
    const a = reactiveVal(0);
    const source = vi.fn(() => a());
    expect(peek(run(() => pace(source, 100)))).toBe(0);
    flush();
    for (const value of [1, 2, 3]) write(a, value);
    expect(source).toHaveBeenCalledTimes(4);
  });

  it('takes a function as its delay', () => {
    expect(timeline(pace, () => 70, { 10: 'a', 11: 'b' }).at(-1)).toMatch(/^8[01] b$/);
  });

  it('hands errors, stops and validation messages to its readers', () => {
    const { run, watch, clock, errors } = testSession();
    const body = reactiveVal(() => fail('broken'));
    const seen = watch(run(() => pace(() => body()(), 100)));
    for (const next of [() => req.keep(null), () => validate('no'), () => 1]) {
      body.set(next);
      clock.advance(100);
    }
    expect([seen, errors]).toEqual([['error: broken', 'stop: keep', 'invalid: no', 1], []]);
  });

  it('leaves no timer when its session ends', () => {
    const { run, watch, write, clock, domain } = testSession();
    const a = reactiveVal(0);
    watch(run(() => pace(a, 100)));
    write(a, 1);
    expect(clock.pendingTimers).toBe(1);
    domain.end();
    expect(clock.pendingTimers).toBe(0);
  });
});

describe('reactivePoll', () => {
  it('checks at creation and every interval, and reads lazily and only after a change', () => {
    const { run, watch, write, clock } = testSession();
    const unit = reactiveVal('a');
    const check = vi.fn(() => Math.floor(clock.now() / 500));
    const read = vi.fn(() => unit() + clock.now());
    const polled = run(() => reactivePoll(100, check, read));
    expect(check).toHaveBeenCalledTimes(1);
    clock.advance(200);
    expect([check.mock.calls.length, read.mock.calls.length]).toEqual([3, 0]);
    const seen = watch(polled);
    clock.advance(700);
    write(unit, 'b');
    expect(seen).toEqual(['a200', 'a500', 'b900']);
  });

  it('hands a failed check to its readers and keeps polling', () => {
    const { run, watch, clock, errors } = testSession();
    const check = () => clock.now() !== 100 || fail('gone');
    const seen = watch(run(() => reactivePoll(100, check, () => 'data')));
    clock.advance(300);
    expect([seen, errors]).toEqual([['data', 'error: gone', 'data'], []]);
  });

  it('at module level serves every session, outlives the first and rests when none reads it', async () => {
    fakeRealClock();
    let version = 0;
    const check = vi.fn(() => version);
    const polled = reactivePoll(100, check, () => version);
    const [first, second] = [testSession(), testSession()];
    const seen = [first.watch(polled), second.watch(polled)];
    first.domain.end();
    version = 1;
    await vi.advanceTimersByTimeAsync(100);
    second.domain.end();
    await vi.advanceTimersByTimeAsync(1000);
    expect(seen).toEqual([[0], [0, 1]]);
    expect(check).toHaveBeenCalledTimes(2);
    version = 2;
    expect(testSession().watch(polled)).toEqual([2]);
  });
});

describe('the real clock', () => {
  it('waits longer than one Node timer can', () => {
    fakeRealClock();
    const callback = vi.fn();
    realClock.setTimeout(callback, 2 ** 32);
    vi.advanceTimersByTime(2 ** 32 - 1);
    expect(callback).not.toHaveBeenCalled();
    vi.advanceTimersByTime(1);
    expect(callback).toHaveBeenCalledOnce();
  });
});
