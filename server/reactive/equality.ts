/** Deeper data counts as changed, which also ends the comparison of circular data. */
const MAX_DEPTH = 64;

/** Compares arrays, Dates and plain objects by content, and everything else by identity. */
export function structurallyEqual(a: unknown, b: unknown, depth = 0): boolean {
  if (a === b || Object.is(a, b)) return true;
  if (depth === MAX_DEPTH) return false;
  if (a instanceof Date && b instanceof Date) return Object.is(a.getTime(), b.getTime());
  if (Array.isArray(a) && Array.isArray(b)) {
    if (a.length !== b.length) return false;
    for (let i = 0; i < a.length; i++) if (!structurallyEqual(a[i], b[i], depth + 1)) return false;
    return true;
  }
  if (!isPlainObject(a) || !isPlainObject(b)) return false;
  // Order counts: the keys of a row are the columns of a table.
  const keys = Reflect.ownKeys(a);
  const otherKeys = Reflect.ownKeys(b);
  return (
    keys.length === otherKeys.length &&
    keys.every((key, i) => key === otherKeys[i] && structurallyEqual(a[key], b[key], depth + 1))
  );
}

function isPlainObject(value: unknown): value is Record<PropertyKey, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}
