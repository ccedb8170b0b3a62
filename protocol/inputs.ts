/** What the browser needs to draw an input, and what the server checks its values against. */
export type InputSpec =
  | { kind: 'slider' | 'range'; min: number; max: number; step: number }
  | { kind: 'select'; choices: Choice[]; optional: boolean }
  | { kind: 'text'; maxLength: number }
  | { kind: 'checkbox' }
  | { kind: 'button' };

export type InputKind = InputSpec['kind'];

export interface Choice {
  value: string;
  label: string;
}

export type Range = readonly [low: number, high: number];

export type InputValue = number | Range | string | boolean | null;

/** The part of an input's declaration that pages see, as a type only. */
export interface TypedInput<Kind extends InputKind = InputKind, Value = unknown> {
  readonly kind: Kind;
  readonly initial: Value;
}

/** The value of the step nearest to `value`, free of binary rounding noise: 1.2, never 1.2000000000000002. */
export function snapToStep(value: number, { min, max, step }: { min: number; max: number; step: number }) {
  if (value >= max) return max;
  const digits = Math.min(100, Math.max(decimalPlaces(min), decimalPlaces(step)));
  const steps = Math.max(0, Math.round((value - min) / step));
  // Adding 0 turns -0 into 0.
  return Math.min(max, Number((min + steps * step).toFixed(digits))) + 0;
}

export function decimalPlaces(value: number): number {
  const [mantissa = '', exponent = '0'] = value.toExponential().split('e');
  return Math.max(0, (mantissa.split('.')[1]?.length ?? 0) - Number(exponent));
}
