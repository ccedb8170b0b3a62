import { createHash } from 'node:crypto';
import { type InputSpec, type InputValue, snapToStep } from '../../../protocol/inputs.ts';

/** From 0 up to, but never, 1. */
export type Random = () => number;

export function seededRandom(seed: number): Random {
  let count = 0;
  return () => createHash('sha256').update(`${seed} ${count++}`).digest().readUInt32BE() / 2 ** 32;
}

export function pick<Item>(items: readonly Item[], random: Random): Item | undefined {
  return items[Math.floor(random() * items.length)];
}

/** A value that a visitor could give this input; nothing for one that has none. */
export function randomValue(spec: InputSpec, random: Random): InputValue | undefined {
  switch (spec.kind) {
    case 'slider':
    case 'range': {
      const point = () => snapToStep(spec.min + random() * (spec.max - spec.min), spec);
      const [a, b] = [point(), point()];
      return spec.kind === 'slider' ? a : [Math.min(a, b), Math.max(a, b)];
    }
    case 'select':
      return pick([...spec.choices.map(({ value }) => value), ...(spec.optional ? [null] : [])], random);
    case 'text':
      return pick(['', ...'aeinost'], random)?.slice(0, spec.maxLength);
    case 'checkbox':
      return random() < 0.5;
    case 'button':
      return undefined;
  }
}
