import fc from 'fast-check';
import { expect, test } from 'vitest';
import { KirariError } from './errors.ts';
import { decodeText, decodeValue, encodeText, encodeValue } from './value-codec.ts';

const values = fc.anything({
  key: fc.string().filter((key) => key !== '__proto__'),
  withBigInt: true,
  withDate: true,
  withMap: true,
  withSet: true,
  withTypedArray: true,
  withUnicodeString: true,
});

test('values come back equal, by both forms', () => {
  fc.assert(
    fc.property(values, (value) => {
      expect(decodeValue(encodeValue(value))).toEqual(value);
      expect(decodeText(encodeText(value))).toEqual(value);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('a Buffer is sent without the pool that it looks into', () => {
  const { buffers } = encodeValue({ bytes: Buffer.from('abc') });
  expect(buffers.map((bytes) => bytes.buffer.byteLength)).toEqual([3]);
  expect(decodeText(encodeText(Buffer.from('abc')))).toEqual(Uint8Array.of(97, 98, 99));
});

test('errors keep their class name, code, cause and stack', () => {
  class PriceError extends Error {}
  const error = new PriceError('too dear', { cause: new KirariError('limit', 'inner') });
  const copy = decodeValue(encodeValue(error));
  expect(copy).toMatchObject({ name: 'PriceError', message: 'too dear', stack: error.stack });
  expect(copy.cause).toBeInstanceOf(KirariError);
  expect(copy.cause.code).toBe('limit');
});

test('a value that cannot be sent is named, with its place', () => {
  expect(() => encodeValue({ rows: [{ format() {} }] })).toThrow('a function (at .rows[0].format)');
  expect(() => encodeValue(new (class Point {})())).toThrow('an instance of Point');
  expect(() => encodeValue({ rows: Promise.resolve() })).toThrow('Put `await` before');
});

test('damaged text gives our own error or a value, never another exception', () => {
  const outcomes = new Set();
  fc.assert(
    fc.property(values, fc.nat(), fc.string({ maxLength: 3 }), (value, at, junk) => {
      const { text, buffers } = encodeValue(value);
      const cut = at % text.length;
      try {
        decodeValue({ text: text.slice(0, cut) + junk + text.slice(cut + 1), buffers });
      } catch (error) {
        outcomes.add(error.code);
      }
    }),
    { seed: 2, numRuns: 500 },
  );
  expect([...outcomes]).toEqual(['invalid']);
});
