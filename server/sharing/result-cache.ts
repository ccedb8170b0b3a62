import { createHash } from 'node:crypto';
import type { IpcChunk } from '../../protocol/ipc-chunk.ts';
import { type EncodedValue, encodeValue } from '../../protocol/value-codec.ts';

export interface CachedResult {
  chunks: IpcChunk[];
  value: EncodedValue;
}

export function digest(parts: unknown): string {
  const { text, buffers = [] } = encodeValue(parts);
  return buffers
    .reduce((hash, bytes) => hash.update(`${bytes.length}:`).update(bytes), createHash('sha256').update(text))
    .digest('base64');
}

const ENTRY_OVERHEAD_BYTES = 512;

/** Finished results, as the bytes that their workers sent. Those used longest ago make room for new ones. */
export class ResultCache {
  private readonly entries = new Map<string, { result: CachedResult; bytes: number; storedAt: number }>();
  private bytes = 0;

  constructor(private readonly maxBytes: number) {}

  /** So that one result cannot push out all the others. */
  get maxEntryBytes(): number {
    return this.maxBytes / 8;
  }

  get(key: string, storedSince: number): CachedResult | undefined {
    const entry = this.entries.get(key);
    if (!entry || entry.storedAt < storedSince) return undefined;
    this.entries.delete(key);
    this.entries.set(key, entry);
    return entry.result;
  }

  set(key: string, { chunks, value: { text, buffers = [] } }: CachedResult, storedAt: number): void {
    const pieces = [...chunks.map((chunk) => chunk.bytes), ...buffers];
    const bytes = pieces.reduce((sum, piece) => sum + piece.length, ENTRY_OVERHEAD_BYTES + 2 * text.length);
    if (bytes > this.maxEntryBytes) return;
    this.remove(key);
    this.entries.set(key, {
      result: { chunks, value: { text, buffers: buffers.map((piece) => piece.slice()) } },
      bytes,
      storedAt,
    });
    this.bytes += bytes;
    for (const oldest of this.entries.keys()) {
      if (this.bytes <= this.maxBytes) break;
      this.remove(oldest);
    }
  }

  private remove(key: string): void {
    this.bytes -= this.entries.get(key)?.bytes ?? 0;
    this.entries.delete(key);
  }
}
