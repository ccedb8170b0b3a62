/** `unscaled` times ten to the power of minus `scale`, with every digit. */
export function decimalText(unscaled: bigint, scale: number): string {
  if (scale <= 0) return String(unscaled * 10n ** BigInt(-scale));
  const digits = String(unscaled < 0n ? -unscaled : unscaled).padStart(scale + 1, '0');
  return `${unscaled < 0n ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** Databases store "infinity" as a day that no calendar has; it is shown as its number. */
export function dateText(epochMs: number): string {
  const date = new Date(epochMs);
  return Number.isNaN(date.getTime()) ? String(epochMs) : date.toISOString().slice(0, -14);
}

/** `ticks` counts from midnight in units of ten to the power of minus `digits` seconds. */
export function timeText(ticks: bigint, digits: number): string {
  const perSecond = 10n ** BigInt(digits);
  const seconds = Number(ticks / perSecond);
  const clock = [seconds / 3600, (seconds / 60) % 60, seconds % 60]
    .map((part) => String(Math.floor(part)).padStart(2, '0'))
    .join(':');
  const fraction = ticks % perSecond;
  if (fraction === 0n) return clock;
  return `${clock}.${String(fraction).padStart(digits, '0')}`.replace(/(000)+$/, '');
}

/** As `timeText`, counted from 1970. The browser's own zone plays no part. */
export function timestampText(ticks: bigint, digits: number): string {
  const perDay = 86_400n * 10n ** BigInt(digits);
  const sinceMidnight = ((ticks % perDay) + perDay) % perDay;
  const days = Number((ticks - sinceMidnight) / perDay);
  return `${dateText(days * 86_400_000)} ${timeText(sinceMidnight, digits)}`;
}

/** Lists, structs and whatever else has no cell type of its own. */
export function nestedText(value: unknown): string {
  const plain = (_key: string, part: unknown) => {
    if (typeof part === 'bigint') return Number.isSafeInteger(Number(part)) ? Number(part) : String(part);
    return part instanceof Map || part instanceof Set ? [...part] : part;
  };
  try {
    return JSON.stringify(value, plain) ?? String(value);
  } catch {
    // A value that contains itself has no JSON form.
    return String(value);
  }
}
