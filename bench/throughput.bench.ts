import { strictEqual } from 'node:assert';
import { resolve } from 'node:path';
import { daemons } from 'kirari/compute';
import { Piscina } from 'piscina';
import { Tinypool } from 'tinypool';
import { type Measurement, median } from './measurement.ts';

const module = resolve('bench/support/trivial-task.js');
const TASKS = 20_000;
const ROUNDS = 5;

type Way = (items: number[]) => Promise<unknown[]>;

/** Tasks a second, with all of them queued at once. */
async function rate(way: Way, count: number): Promise<number> {
  const items = Array.from({ length: count }, (_, index) => index);
  globalThis.gc?.();
  const start = performance.now();
  const results = await way(items);
  const seconds = (performance.now() - start) / 1000;
  strictEqual(
    items.findIndex((x) => results[x] !== x * x),
    -1,
  );
  return count / seconds;
}

export default async function measure(): Promise<Measurement[]> {
  const size = { minThreads: 2, maxThreads: 2, filename: module };
  const [piscina, tinypool] = [new Piscina(size), new Tinypool({ ...size, runtime: 'child_process' })];
  const [pool, direct] = [
    await daemons({ n: 2, module }),
    await daemons({ n: 2, module, dispatcher: false }),
  ];
  const each =
    (run: (x: number) => Promise<unknown>): Way =>
    (items) =>
      Promise.all(items.map(run));
  const ways = {
    piscina: each((x) => piscina.run(x)),
    tinypool: each((x) => tinypool.run(x)),
    dispatcher: each((x) => pool.run('square', x)),
    direct: each((x) => direct.run('square', x)),
    map: (items: number[]) => pool.map('square', items),
  };

  const rates = new Map<Way, number[]>(Object.values(ways).map((way) => [way, []]));
  for (let round = 0; round <= ROUNDS; round++) {
    for (const [way, list] of rates) list.push(await rate(way, TASKS));
  }
  // The first round warms everything up.
  const rateOf = (name: keyof typeof ways) => median(rates.get(ways[name])!.slice(1));
  const longQueue = await rate(ways.dispatcher, 10 * TASKS);
  await Promise.all([piscina.destroy(), tinypool.destroy(), pool.close(), direct.close()]);

  const against = (name: string, ours: number, peer: string, value: number, times: number): Measurement => ({
    name,
    ours,
    peer: { name: peer, value },
    unit: 'tasks/s',
    target: `at least ${times} times`,
    met: ours >= times * value,
  });
  return [
    against(
      'With the dispatcher',
      rateOf('dispatcher'),
      'Tinypool, child processes',
      rateOf('tinypool'),
      1.5,
    ),
    against('Through map', rateOf('map'), 'Piscina, threads', rateOf('piscina'), 1),
    against('Without the dispatcher', rateOf('direct'), 'Piscina, threads', rateOf('piscina'), 1),
    against('With 200,000 queued', longQueue, '20,000 queued', rateOf('dispatcher'), 0.85),
  ];
}
