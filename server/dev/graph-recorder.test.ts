import { afterEach, expect, test } from 'vitest';
import {
  annotate,
  Domain,
  invalidateLater,
  observe,
  reactive,
  reactiveVal,
  VirtualClock,
} from '../reactive/index.ts';
import { setInspector } from '../reactive/inspector.ts';
import { GraphRecorder } from './graph-recorder.ts';
import { viewGraph } from './graph-view.ts';

afterEach(() => setInspector(undefined));

function record(build) {
  const recorder = new GraphRecorder({ isRetired: () => false, watch: (_unit, _domain, step) => step() });
  setInspector(recorder);
  const clock = new VirtualClock();
  const domain = new Domain({ clock, onError: (error) => expect.unreachable(String(error)) });
  const made = domain.run(build);
  domain.flush();
  return {
    clock,
    domain,
    made,
    node: (name) => viewGraph(recorder, domain).find((node) => node.name === name),
  };
}

test('a timer is told from a changed source, and a note follows its node', () => {
  const { clock, node } = record(() => {
    const now = reactive(() => (invalidateLater(10), {}), { label: 'now' });
    let ticks = 0;
    const tick = reactive(() => (invalidateLater(10), ++ticks), { label: 'tick' });
    annotate(tick, () => `at ${tick()}`);
    observe(() => [now(), tick()], { label: 'reader' });
  });
  expect(node('tick')).toMatchObject({ runs: 1, why: 'first run', notes: ['at 1'] });
  clock.advance(10);
  expect(node('tick')).toMatchObject({ runs: 2, why: 'a timer', notes: ['at 2'] });
  // `now` ran too, but gave an equal result.
  expect(node('reader')).toMatchObject({
    why: 'calc "tick" changed',
    sources: [node('now').id, node('tick').id],
  });
});

test('a suspended node is stale until it resumes, and a destroyed one leaves the graph', () => {
  const { domain, made, node } = record(() => {
    const count = reactiveVal(0, { label: 'count' });
    return { count, observer: observe(count, { label: 'reader' }) };
  });
  made.observer.suspend();
  made.count.set(1);
  expect(node('reader').state).toBe('stale');
  made.observer.resume();
  domain.flush();
  expect(node('reader')).toMatchObject({
    state: 'ready',
    why: expect.stringMatching(/"count" changed, resumed/),
  });
  made.observer.destroy();
  expect(node('reader')).toBeUndefined();
});
