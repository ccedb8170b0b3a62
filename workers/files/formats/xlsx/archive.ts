import { SaxesParser } from 'saxes';
import yauzl, { type Entry } from 'yauzl';
import { KirariError, messageOf } from '../../../../protocol/errors.ts';
import { formatBytes } from '../../../../protocol/format-bytes.ts';

/** Sheets shrink to about a tenth. A part that shrank far more than that was made to exhaust its reader. */
const MAX_RATIO = 200;
const ALWAYS_ALLOWED_BYTES = 16 * 1024 * 1024;
const MAX_ENTRIES = 20_000;
/** The parser holds a text or a tag whole. Excel's own limit is 32,767 characters a cell. */
const MAX_BYTES_BETWEEN_TAGS = 4 * 1024 * 1024;
const MAX_DEPTH = 100;

/** Element names come without their namespace prefix. `text` is what stood just before the closing tag. */
export interface XmlVisitor {
  open?(name: string, attributes: Record<string, string>): void;
  close?(name: string, text: string): void;
}

export interface Archive {
  has(part: string): boolean;
  /** Pauses after each piece of the part, giving the share read so far. */
  visit(part: string, visitor: XmlVisitor): AsyncGenerator<number>;
  /** For a part whose contents are kept in memory. One that is absent is taken as empty. */
  visitAll(part: string, maxBytes: number, visitor: XmlVisitor): Promise<void>;
  close(): void;
}

export const damaged = (problem: string, cause?: unknown) =>
  new KirariError('invalid', `the workbook is damaged or cut short (${problem}). Save it again as .xlsx.`, {
    cause,
  });
const tooLarge = (problem: string) =>
  new KirariError('limit', `the workbook was refused: ${problem}. Save the sheet as CSV instead.`);
const explained = (error: unknown, place: string) =>
  error instanceof KirariError ? error : damaged(`${place}: ${messageOf(error).replace(/\.$/, '')}`, error);
const localName = (name: string) => name.slice(name.indexOf(':') + 1);

export async function openArchive(path: string): Promise<Archive> {
  // yauzl fails a part that unpacks to more than its stated size, so the stated sizes can be trusted.
  const zip = await yauzl.openPromise(path, { autoClose: false }).catch((error) => {
    throw damaged('its list of contents is missing', error);
  });
  const entries = new Map<string, Entry>();
  try {
    if (zip.entryCount > MAX_ENTRIES) throw tooLarge(`it has more than ${MAX_ENTRIES} parts`);
    for await (const entry of zip.eachEntry()) entries.set(entry.fileName.toLowerCase(), entry);
  } catch (error) {
    zip.close();
    throw explained(error, 'its list of contents');
  }

  async function* visit(part: string, visitor: XmlVisitor) {
    const entry = entries.get(part.toLowerCase());
    if (!entry) throw damaged(`${part} is missing`);
    const size = entry.uncompressedSize;
    if (size > Math.max(ALWAYS_ALLOWED_BYTES, entry.compressedSize * MAX_RATIO))
      throw tooLarge(
        `${part} unpacks to ${formatBytes(size)}, over ${MAX_RATIO} times its size, as a zip bomb does`,
      );

    const parser = new SaxesParser();
    let [text, read, lastTagAt, depth] = ['', 0, 0, 0];
    parser.on('text', (more) => (text += more));
    parser.on('cdata', (more) => (text += more));
    parser.on('opentag', ({ name, attributes }) => {
      if (++depth > MAX_DEPTH) throw tooLarge(`${part} is nested too deeply`);
      text = '';
      lastTagAt = read;
      visitor.open?.(localName(name), attributes);
    });
    parser.on('closetag', ({ name }) => {
      depth--;
      visitor.close?.(localName(name), text);
    });
    try {
      const decoder = new TextDecoder();
      for await (const bytes of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
        read += bytes.length;
        parser.write(decoder.decode(bytes, { stream: true }));
        if (read - lastTagAt > MAX_BYTES_BETWEEN_TAGS) throw tooLarge(`${part} has an overlong cell`);
        yield read / size;
      }
      parser.close();
    } catch (error) {
      throw explained(error, part);
    }
  }

  return {
    has: (part) => entries.has(part.toLowerCase()),
    visit,
    async visitAll(part, maxBytes, visitor) {
      const entry = entries.get(part.toLowerCase());
      if (!entry) return;
      if (entry.uncompressedSize > maxBytes) throw tooLarge(`${part} is over ${formatBytes(maxBytes)}`);
      const pieces = visit(part, visitor);
      while (!(await pieces.next()).done);
    },
    close: () => zip.close(),
  };
}
