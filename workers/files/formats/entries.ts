import type { FormatEntry } from '../file-format.ts';

const begins = (head: Buffer, ...marks: string[]) =>
  marks.some((mark) => head.toString('latin1', 0, mark.length) === mark);

/** Leaves out a byte-order mark and the zero bytes of UTF-16. A CSV header such as `[id],name` is not taken in. */
const looksLikeJson = (head: Buffer) =>
  /^[\xef\xbb\xbf\xfe\xff]*\s*(\[\s*)?\{\s*"([^"\\\n]|\\.)*"\s*:/.test(
    head.toString('latin1').replaceAll('\0', ''),
  );

const loadJson = async () => (await import('./json/open-json.ts')).openJson;

/** The formats other than delimited text. */
export const STRUCTURED_FORMATS: readonly FormatEntry[] = [
  { format: 'json', extensions: ['json'], recognises: looksLikeJson, load: loadJson },
  { format: 'jsonl', extensions: ['jsonl', 'ndjson'], recognises: looksLikeJson, load: loadJson },
  {
    format: 'parquet',
    extensions: ['parquet', 'pq'],
    recognises: (head) => begins(head, 'PAR1\x15'),
    load: async () => (await import('./parquet/open-parquet.ts')).openParquet,
  },
  {
    format: 'arrow',
    extensions: ['arrow', 'arrows', 'feather', 'ipc'],
    recognises: (head) => begins(head, 'ARROW1\0\0', '\xff\xff\xff\xff'),
    load: async () => (await import('./open-arrow.ts')).openArrow,
  },
  {
    format: 'xlsx',
    extensions: ['xlsx', 'xlsm'],
    // The second mark is that of .xls, which is recognised in order to say what to do with it.
    recognises: (head) => begins(head, 'PK\x03\x04', '\xd0\xcf\x11\xe0'),
    load: async () => (await import('./xlsx/open-xlsx.ts')).openXlsx,
  },
];
