import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodeFrame, FrameReader } from './frames.ts';

const message = fc.record(
  {
    type: fc.string(),
    text: fc.string({ unit: 'binary' }),
    buffers: fc.array(fc.uint8Array(), { minLength: 1 }),
  },
  { requiredKeys: ['type'], noNullPrototype: true },
);

test('messages arrive whole and in order, however the bytes are cut', () => {
  fc.assert(
    fc.property(
      fc.array(message),
      fc.array(fc.integer({ min: 1, max: 200 }), { minLength: 1 }),
      (sent, cuts) => {
        const bytes = Buffer.concat(sent.flatMap(encodeFrame));
        const reader = new FrameReader();
        const received = [];
        for (let offset = 0, turn = 0; offset < bytes.length; turn++) {
          received.push(...reader.push(bytes.subarray(offset, (offset += cuts[turn % cuts.length]))));
        }
        expect(received).toEqual(sent);
      },
    ),
    { seed: 3, numRuns: 200 },
  );
});

test('a damaged frame gives our own error, never another exception', () => {
  const codes = new Set();
  fc.assert(
    fc.property(message, fc.nat(), fc.nat(255), (sent, at, byte) => {
      const bytes = Buffer.concat(encodeFrame(sent));
      bytes[at % bytes.length] = byte;
      try {
        new FrameReader().push(bytes);
      } catch (error) {
        codes.add(error.code);
      }
    }),
    { seed: 4, numRuns: 2000 },
  );
  expect([...codes].sort()).toEqual(['invalid', 'limit']);
});

test('an oversized frame is refused from its first four bytes', () => {
  expect(() => new FrameReader().push(Buffer.from([255, 255, 255, 255]))).toThrow('past the limit');
});
