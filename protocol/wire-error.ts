import { type ErrorCode, KirariError, SafeError } from './errors.ts';

/** An error as plain data, to cross between processes. */
export interface WireError {
  name: string;
  message: string;
  stack?: string;
  cause?: WireError;
  /** Own properties with plain values, such as `code` and `sql`. */
  fields?: Record<string, string | number | boolean>;
}

const MAX_CAUSES = 8;
const RESERVED_FIELDS = new Set(['name', 'message', 'stack', 'cause', '__proto__']);
const KNOWN_CLASSES = new Map<string, new (message: string, options?: ErrorOptions) => Error>(
  Object.entries({ TypeError, RangeError, SyntaxError, ReferenceError, EvalError, URIError, SafeError }),
);

export function toWireError(error: unknown, depth = 0): WireError {
  if (!(error instanceof Error)) return { name: 'Error', message: describeThrown(error) };
  return {
    // A subclass that sets no name of its own inherits "Error".
    name: error.name === 'Error' ? error.constructor.name || 'Error' : String(error.name),
    message: String(error.message),
    stack: error.stack,
    cause: error.cause === undefined || depth >= MAX_CAUSES ? undefined : toWireError(error.cause, depth + 1),
    fields: plainFields(error),
  };
}

export function fromWireError({ name, message, stack, cause, fields = {} }: WireError): Error {
  const options = cause && { cause: fromWireError(cause) };
  const error: Error =
    name === 'KirariError'
      ? new KirariError(fields.code as ErrorCode, message, options)
      : new (KNOWN_CLASSES.get(name) ?? Error)(message, options);
  if (error.name !== name) error.name = name;
  if (stack) error.stack = stack;
  return Object.assign(error, plainFields(fields));
}

function plainFields(source: object): WireError['fields'] {
  return Object.fromEntries(
    Object.entries(source).filter(
      ([key, value]) => !RESERVED_FIELDS.has(key) && ['string', 'number', 'boolean'].includes(typeof value),
    ),
  );
}

function describeThrown(value: unknown): string {
  try {
    return typeof value === 'object' ? JSON.stringify(value) : String(value);
  } catch {
    return 'An object that is not an Error was thrown.';
  }
}
