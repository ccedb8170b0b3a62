import { describe, expect, it, vi } from 'vitest';
import { eventReactive, markAsButton, observeEvent, reactiveVal } from './index.ts';
import { fail, peek, testSession } from './test-support/session.ts';

/** The values that reach the handler when the event takes each of `values` in turn. */
function fired([first, ...values], options = {}, wrap = (event) => event) {
  const { run, flush, write } = testSession();
  const event = reactiveVal(first);
  const seen = [];
  run(() => observeEvent(wrap(event), (value) => seen.push(value), options));
  flush();
  for (const value of values) write(event, value);
  return seen;
}

describe('observeEvent', () => {
  it('is not triggered by what its handler reads', () => {
    const { run, flush, write } = testSession();
    const [event, other] = [reactiveVal(1), reactiveVal('a')];
    const seen = [];
    run(() => observeEvent(event, (value) => seen.push(other() + value)));
    flush();
    write(other, 'b');
    write(event, 2);
    expect(seen).toEqual(['a1', 'b2']);
  });

  it('fires on the first flush, and skips only null, undefined and an unclicked button', () => {
    expect(fired([0, null, false, undefined, ''])).toEqual([0, false, '']);
    expect(fired([0, 1, 2], {}, markAsButton)).toEqual([1, 2]);
  });

  it('fires for those too without ignoreNull', () => {
    expect(fired([0, null], { ignoreNull: false }, markAsButton)).toEqual([0, null]);
  });

  it('skips the first evaluation, null or not, with ignoreInit', () => {
    expect(fired([1, 2], { ignoreInit: true })).toEqual([2]);
    expect(fired([null, 2], { ignoreInit: true })).toEqual([2]);
  });

  it('fires once with once, not counting skipped events', () => {
    expect(fired([1, null, 2, 3], { once: true, ignoreInit: true })).toEqual([2]);
  });

  it('fires once with once even if the handler throws', () => {
    const { run, flush, write, errors } = testSession();
    const event = reactiveVal('first');
    run(() => observeEvent(event, fail, { once: true }));
    flush();
    write(event, 'second');
    expect(errors).toMatchObject([{ message: 'first' }]);
  });

  it('takes a priority', () => {
    const { run, flush } = testSession();
    const event = reactiveVal(1);
    const order = [];
    for (const priority of [0, 1]) run(() => observeEvent(event, () => order.push(priority), { priority }));
    flush();
    expect(order).toEqual([1, 0]);
  });
});

describe('eventReactive', () => {
  it('stops while its event is ignored, is lazy, and holds its value between events', () => {
    const [clicks, text] = [reactiveVal(0), reactiveVal('a')];
    const body = vi.fn(() => text());
    const submitted = eventReactive(markAsButton(clicks), body);
    expect(peek(submitted)).toBe('stop: blank');
    clicks.set(1);
    expect(body).not.toHaveBeenCalled();
    expect(peek(submitted)).toBe('a');
    text.set('b');
    expect(peek(submitted)).toBe('a');
    clicks.set(2);
    expect(peek(submitted)).toBe('b');
  });
});
