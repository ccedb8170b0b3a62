const MISSING = '–';

/** A value as a reader would write it, in the browser's locale. */
export function formatValue(
  value: unknown,
  format?: Intl.NumberFormatOptions | Intl.DateTimeFormatOptions,
): string {
  if (value === null || value === undefined) return MISSING;
  if (typeof value === 'number' || typeof value === 'bigint') {
    return new Intl.NumberFormat(undefined, format).format(value);
  }
  if (value instanceof Date) return value.toLocaleString(undefined, format);
  if (Array.isArray(value)) return value.map((item) => formatValue(item, format)).join(', ');
  return String(value);
}
