/** From digits to a number, or to a bigint where a number would round it. */
export function exactInteger(digits: string): number | bigint {
  const number = Number(digits);
  return Number.isSafeInteger(number) ? number : BigInt(digits);
}

export const fitsBits = (integer: number | bigint, bits: number) =>
  integer >= -(2 ** (bits - 1)) && integer < 2 ** (bits - 1);

export const isWhole = (value: unknown): value is number | bigint =>
  typeof value === 'bigint' || (Number.isSafeInteger(value) && !Object.is(value, -0));

export const asBuffer = (bytes: Uint8Array) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/** After a minus sign, a second one would start a comment. */
export const numberLiteral = (digits: string) => (digits.startsWith('-') ? `(${digits})` : digits);

export const quoteName = (name: string) => `"${name.replaceAll('"', '""')}"`;
