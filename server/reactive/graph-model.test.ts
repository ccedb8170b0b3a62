import fc from 'fast-check';
import { expect, it } from 'vitest';
import { observe, reactive, reactiveVal } from './index.ts';
import { fail, peek, testSession } from './test-support/session.ts';

const VALUES = 4;
const index = fc.nat(50);
const formula = fc.record({ test: index, left: index, right: index, throws: fc.boolean() });
const step = fc.record({
  writes: fc.uniqueArray(fc.tuple(fc.nat(VALUES - 1), fc.nat(3)), { selector: ([id]) => id }),
  peekAt: fc.option(index),
  toggle: fc.option(index),
});

/** Branches on one earlier node, so that dependencies come and go, and sometimes throws. */
function evaluate({ test, left, right, throws }, count, read) {
  const result = read(test % count) % 2 ? read(left % count) + 1 : read(left % count) + read(right % count);
  return throws && result === 3 ? fail('three') : result % 4;
}

function outcomeOf(read) {
  try {
    return read();
  } catch {
    return 'error: three';
  }
}

it('agrees with recomputing everything, and runs nothing twice or needlessly', () => {
  const formulas = (maxLength) => fc.array(formula, { minLength: 1, maxLength, size: 'max' });
  const property = fc.property(formulas(14), formulas(5), fc.array(step), (calcs, effects, steps) => {
    const { run, flush, errors } = testSession();
    const plain = Array(VALUES).fill(0);
    const model = (id) => (id < VALUES ? plain[id] : evaluate(calcs[id - VALUES], id, model));

    const nodes = plain.map((value) => reactiveVal(value));
    const read = (id) => nodes[id]();
    let calcRuns = [];
    for (const calc of calcs) {
      const id = nodes.length;
      nodes.push(run(() => reactive(() => calcRuns.push(id) && evaluate(calc, id, read))));
    }

    const watchers = effects.map((effect) => {
      const watcher = { effect, runs: 0, inputs: new Map(), suspended: false, undisturbed: true };
      const recordingRead = (id) => {
        watcher.inputs.set(id, outcomeOf(nodes[id]));
        return read(id);
      };
      const body = () => {
        watcher.runs++;
        watcher.inputs.clear();
        watcher.saw = outcomeOf(() => evaluate(effect, nodes.length, recordingRead));
      };
      return Object.assign(watcher, { observer: run(() => observe(body)) });
    });
    flush();

    for (const { writes, peekAt, toggle } of steps) {
      calcRuns = [];
      if (toggle !== null) {
        const watcher = watchers[toggle % watchers.length];
        watcher.observer[watcher.suspended ? 'resume' : 'suspend']();
        Object.assign(watcher, { suspended: !watcher.suspended, undisturbed: false });
      }
      for (const [id, value] of writes) nodes[id].set((plain[id] = value));
      if (peekAt !== null) {
        const id = peekAt % nodes.length;
        expect(peek(nodes[id])).toBe(outcomeOf(() => model(id)));
      }
      // Each throw is a new error, so a reader of a failing calc may rerun.
      const unchanged = watchers.map(({ inputs }) =>
        [...inputs].every(([id, was]) => typeof was === 'number' && was === outcomeOf(() => model(id))),
      );
      for (const watcher of watchers) watcher.runs = 0;
      flush();

      expect(new Set(calcRuns).size).toBe(calcRuns.length);
      watchers.forEach(({ effect, runs, saw, suspended, undisturbed }, i) => {
        expect(runs).toBeLessThanOrEqual(suspended || (undisturbed && unchanged[i]) ? 0 : 1);
        if (!suspended) expect(saw).toBe(outcomeOf(() => evaluate(effect, nodes.length, model)));
      });
    }
    expect(errors).toEqual([]);
  });
  fc.assert(property, { seed: 2, numRuns: 400 });
});
