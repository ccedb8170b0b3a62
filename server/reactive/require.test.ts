import { describe, expect, it } from 'vitest';
import { markAsButton, need, observe, reactive, reactiveVal, req, validate } from './index.ts';
import { nextTurn, peek, testSession } from './test-support/session.ts';

describe('req', () => {
  it.each([[0], ['a'], [true], [[null, 0]], [{ rowCount: 0 }]])('returns %j', (value) => {
    expect(req(value, 'more')).toBe(value);
  });

  it.each([[null], [undefined], [false], [''], [NaN], [[]], [[null, NaN]]])('stops for %j', (value) => {
    expect([peek(() => req(value)), peek(() => req(1, value))]).toEqual(['stop: blank', 'stop: blank']);
  });

  it('reads a reactive, and stops for 0 only from a button', () => {
    const { watch, write } = testSession();
    const count = reactiveVal(0);
    const button = markAsButton(() => count());
    const seen = [watch(() => req(count)), watch(() => req(button))];
    write(count, 1);
    expect(seen[0]).toEqual([0, 1]);
    expect(seen[1]).toEqual(['stop: blank', 1]);
  });

  it('passes up through calcs, ends an effect unreported and keeps what was read', () => {
    const { run, flush, write, errors } = testSession();
    const name = reactiveVal('');
    const required = reactive(() => req(name()));
    const upper = reactive(() => required().toUpperCase());
    const seen = [];
    run(() => observe(() => seen.push(upper())));
    flush();
    write(name, 'a');
    expect([seen, errors]).toEqual([['A'], []]);
  });

  it('ends an async effect unreported', async () => {
    const { run, errors } = testSession();
    run(() => observe(async () => req(await null)));
    await nextTurn();
    expect(errors).toEqual([]);
  });

  it('can ask to keep the old output, or to keep it and look busy', () => {
    const { watch, write } = testSession();
    const form = reactiveVal(req.keep);
    const seen = watch(reactive(() => form()(null)));
    write(form, req.busy);
    expect(seen).toEqual(['stop: keep', 'stop: busy']);
  });
});

describe('validate', () => {
  it('stops with every failed message, and otherwise lets the run go on', () => {
    const { watch, write } = testSession();
    const n = reactiveVal(-1);
    const seen = watch(() => {
      validate(need(n() > 0, 'positive'), need(0, 'never'), n() % 2 !== 0 && 'even');
      return n();
    });
    write(n, 2);
    expect(seen).toEqual(['invalid: positive; even', 2]);
  });
});
