import { KirariError } from './errors.ts';

/*
 * A frame is: u32 length of the rest, u32 length of the header, the header as JSON, then each buffer after its
 * own u32 length. All little-endian. Buffers are handed on as views and never looked into.
 */

const MAX_FRAME_BYTES = 1024 ** 3;

interface Message {
  type: string;
  buffers?: Uint8Array[];
}

/** The frame in pieces, so that large buffers need no copy. */
export function encodeFrame(message: Message): Uint8Array[] {
  const { buffers = [] } = message;
  const header = JSON.stringify(message.buffers ? { ...message, buffers: undefined } : message);
  const headerBytes = Buffer.byteLength(header);
  const length = buffers.reduce((sum, buffer) => sum + 4 + buffer.byteLength, 4 + headerBytes);
  if (length > MAX_FRAME_BYTES) throw tooLarge(length);

  const head = Buffer.allocUnsafe(8 + headerBytes);
  head.writeUInt32LE(length, 0);
  head.writeUInt32LE(headerBytes, 4);
  head.write(header, 8);
  const pieces: Uint8Array[] = [head];
  for (const buffer of buffers) {
    const size = Buffer.allocUnsafe(4);
    size.writeUInt32LE(buffer.byteLength);
    pieces.push(size, buffer);
  }
  return pieces;
}

/** Cuts a byte stream into messages. After it has thrown, the stream is lost and must be closed. */
export class FrameReader<Received extends Message> {
  private pending: Buffer[] = [];
  private pendingBytes = 0;
  private neededBytes = 4;

  push(data: Buffer): Received[] {
    this.pending.push(data);
    this.pendingBytes += data.length;
    if (this.pendingBytes < this.neededBytes) return [];

    const bytes = this.pending.length === 1 ? data : Buffer.concat(this.pending, this.pendingBytes);
    const messages: Received[] = [];
    let offset = 0;
    this.neededBytes = 4;
    while (bytes.length - offset >= 4) {
      const length = bytes.readUInt32LE(offset);
      if (length > MAX_FRAME_BYTES) throw tooLarge(length);
      const end = offset + 4 + length;
      if (end > bytes.length) {
        this.neededBytes = 4 + length;
        break;
      }
      messages.push(decodeFrame(bytes, offset + 4, end) as Received);
      offset = end;
    }
    this.pendingBytes = bytes.length - offset;
    this.pending = this.pendingBytes > 0 ? [bytes.subarray(offset)] : [];
    return messages;
  }
}

function decodeFrame(bytes: Buffer, start: number, end: number): Message {
  const sectionEnd = (at: number) => {
    const next = at + 4 <= end ? at + 4 + bytes.readUInt32LE(at) : Infinity;
    if (next > end) throw malformed('a length points past its end');
    return next;
  };
  let offset = sectionEnd(start);
  const message = parseHeader(bytes.toString('utf8', start + 4, offset));
  while (offset < end) {
    const next = sectionEnd(offset);
    (message.buffers ??= []).push(
      new Uint8Array(bytes.buffer, bytes.byteOffset + offset + 4, next - offset - 4),
    );
    offset = next;
  }
  return message;
}

function parseHeader(text: string): Message {
  let header: Partial<Message> | null;
  try {
    header = JSON.parse(text) as Partial<Message> | null;
  } catch {
    throw malformed('its header is not JSON');
  }
  if (typeof header?.type !== 'string' || 'buffers' in header) throw malformed('its header is not a message');
  return header as Message;
}

function malformed(reason: string) {
  return new KirariError('invalid', `A frame from another process is malformed: ${reason}.`);
}

function tooLarge(length: number) {
  return new KirariError(
    'limit',
    `A message of ${length} bytes is past the limit of 1 GiB. Stream it as Arrow, or pass the name of a file.`,
  );
}
