import { snapToStep, type InputSpec, type InputValue, type Range } from '../../protocol/inputs.ts';
import type { Bounds } from './input-specs.ts';

const range = (low: number, high: number): Range => Object.freeze([low, high] as const);
const isNumber = (value: unknown): value is number => Number.isFinite(value);

function isPair(value: unknown): value is Range {
  return Array.isArray(value) && value.length === 2 && isNumber(value[0]) && isNumber(value[1]);
}

/** How far binary rounding may have moved a number from its step. */
function noiseOf({ min, max, step }: Bounds): number {
  return Math.max(step * 1e-6, Math.max(Math.abs(min), Math.abs(max)) * 4 * Number.EPSILON);
}

/** Whether some bounds or choices could make `value` valid for this input. */
export function isWellFormed(spec: InputSpec, value: unknown): value is InputValue {
  switch (spec.kind) {
    case 'slider':
      return isNumber(value);
    case 'range':
      return isPair(value) && value[0] - value[1] <= noiseOf(spec);
    case 'select':
      return typeof value === 'string' || (value === null && spec.optional);
    case 'text':
      return typeof value === 'string';
    case 'checkbox':
      return typeof value === 'boolean';
    case 'button':
      return false;
  }
}

/** The value with rounding noise removed, or undefined if `spec` does not allow it. */
export function accept(spec: InputSpec, value: unknown): InputValue | undefined {
  if (!isWellFormed(spec, value)) return undefined;
  switch (spec.kind) {
    case 'slider':
      return exactStep(value as number, spec);
    case 'range': {
      const [low, high] = (value as Range).map((end) => exactStep(end, spec));
      return low === undefined || high === undefined ? undefined : range(low, high);
    }
    case 'select':
      return value === null || spec.choices.some((choice) => choice.value === value) ? value : undefined;
    case 'text':
      return (value as string).length <= spec.maxLength ? value : undefined;
    default:
      return value;
  }
}

/** The allowed value nearest to one that was valid under an earlier spec, or undefined if none is near. */
export function nearest(spec: InputSpec, value: InputValue | undefined): InputValue | undefined {
  if (spec.kind === 'slider' && isNumber(value)) return snapToStep(value, spec);
  if (spec.kind === 'range' && isPair(value))
    return range(snapToStep(value[0], spec), snapToStep(value[1], spec));
  return accept(spec, value);
}

/** Where an input starts if its declaration gives no value. */
export function defaultValue(spec: InputSpec): InputValue {
  switch (spec.kind) {
    case 'slider':
      return spec.min;
    case 'range':
      return range(spec.min, spec.max);
    case 'select':
      return spec.optional ? null : (spec.choices[0]?.value ?? null);
    case 'text':
      return '';
    case 'checkbox':
      return false;
    case 'button':
      return 0;
  }
}

/** Completes "it takes ...". */
export function describeAllowed(spec: InputSpec): string {
  switch (spec.kind) {
    case 'slider':
      return `a number from ${spec.min} to ${spec.max} in steps of ${spec.step}`;
    case 'range':
      return `[low, high] from ${spec.min} to ${spec.max} in steps of ${spec.step}`;
    case 'select':
      return spec.optional ? 'one of its choices or null' : 'one of its choices';
    case 'text':
      return `text of at most ${spec.maxLength} characters`;
    case 'checkbox':
      return 'true or false';
    case 'button':
      return 'presses, not values';
  }
}

/** `max` counts as a step even where the steps from `min` miss it. */
function exactStep(value: number, bounds: Bounds): number | undefined {
  return [snapToStep(value, bounds), bounds.max].find((step) => Math.abs(step - value) <= noiseOf(bounds));
}
