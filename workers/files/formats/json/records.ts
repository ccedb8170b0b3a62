import { KirariError } from '../../../../protocol/errors.ts';

/** The text of one object, not yet checked. */
export interface JsonRecord {
  text: string;
  line: number;
}

const MAX_RECORD_CHARACTERS = 32 * 1024 * 1024;
const [QUOTE, BACKSLASH, LF, CR] = [0x22, 0x5c, 0x0a, 0x0d];
/** Square and curly brackets differ in one bit. */
const opens = (code: number) => (code | 0x20) === 0x7b;
const closes = (code: number) => (code | 0x20) === 0x7d;
const isSpace = (code: number) => code === 0x20 || code === LF || code === CR || code === 0x09;

export const brokenJson = (line: number, problem: string) =>
  new KirariError('invalid', `line ${line}: ${problem}`);

/** Follows strings, brackets and lines, one character at a time. */
class Position {
  depth = 0;
  line = 1;
  inString = false;
  private escaped = false;
  private previous = 0;

  pass(code: number): void {
    if (this.inString) {
      if (code === LF) throw brokenJson(this.line, 'a string is not closed. Add its quotation mark.');
      if (this.escaped) this.escaped = false;
      else if (code === BACKSLASH) this.escaped = true;
      else if (code === QUOTE) this.inString = false;
    } else if (code === QUOTE) this.inString = true;
    else if (opens(code)) this.depth++;
    else if (closes(code)) this.depth--;
    else if (code === CR || (code === LF && this.previous !== CR)) this.line++;
    this.previous = code;
  }
}

/** Where the array of rows opens. Without one, the file is a sequence of objects. */
export type Layout = { arrayAt: number; key?: string } | undefined;

/** Tells an array from an object that wraps one, and both from JSON Lines. Reads the first value at most. */
export async function findLayout(pieces: AsyncIterable<string>, mayWrap = true): Promise<Layout> {
  const position = new Position();
  const arrays: NonNullable<Layout>[] = [];
  let [offset, last, key, started] = [-1, '', '', false];
  let opened: Layout;
  for await (const piece of pieces) {
    for (let index = 0; index < piece.length; index++) {
      const code = piece.charCodeAt(index);
      const { depth, inString } = position;
      offset++;
      position.pass(code);
      if (depth > 1 && !opened) continue;
      const character = piece[index]!;
      if (inString) {
        if (position.inString && key.length < 100) key += character;
        continue;
      }
      if (isSpace(code)) continue;
      if (depth === 0 && (started || character !== '{' || !mayWrap))
        return !started && character === '[' ? { arrayAt: offset } : undefined;
      started = true;
      if (opened && character === '{') arrays.push(opened);
      opened = depth === 1 && last === ':' && character === '[' ? { arrayAt: offset, key } : undefined;
      if (code === QUOTE) key = '';
      last = character;
      if (arrays.length > 1000) return undefined;
    }
  }
  if (arrays.length < 2) return arrays[0];
  const keys = arrays.slice(0, 5).map(({ key }) => `"${key}"`);
  throw new KirariError(
    'invalid',
    `it holds several arrays of objects (${keys.join(', ')}). Save the one you want as a file of its own.`,
  );
}

/** Cuts out each row's object, and checks what stands between and around them. */
export async function* jsonRecords(pieces: AsyncIterable<string>, layout: Layout) {
  const position = new Position();
  let place: 'before' | 'rows' | 'after' = layout ? 'before' : 'rows';
  let last: 'start' | 'row' | 'comma' = 'start';
  let record: (JsonRecord & { depth: number }) | undefined;
  let [offset, wrapper] = [0, ''];

  for await (const piece of pieces) {
    const records: JsonRecord[] = [];
    let start = 0;
    for (let index = 0; index < piece.length; index++) {
      const code = piece.charCodeAt(index);
      const { depth, line } = position;
      position.pass(code);
      if (record) {
        if (position.depth > record.depth) continue;
        record.text += piece.slice(start, index + 1);
        records.push(record);
        [record, last] = [undefined, 'row'];
        continue;
      }
      const character = piece[index]!;
      if (place !== 'rows') {
        if (depth <= 0 && place === 'after' && !isSpace(code))
          throw brokenJson(line, 'more text follows the end of the JSON. Remove it.');
        wrapper += character;
        if (offset + index === layout?.arrayAt) place = 'rows';
      } else if (isSpace(code)) continue;
      else if (character === '{') {
        if (layout && last === 'row') throw brokenJson(line, 'a comma is missing between two objects.');
        [record, start] = [{ text: '', line, depth }, index];
      } else if (layout && character === ',' && last === 'row') last = 'comma';
      else if (layout && character === ']' && last !== 'comma') [place, wrapper] = ['after', `${wrapper}]`];
      else {
        const problem = `found ${JSON.stringify(character)} where a row should begin.`;
        throw brokenJson(line, `${problem} Each row must be an object, such as {"id": 1}.`);
      }
    }
    offset += piece.length;
    if (record) record.text += piece.slice(start);
    if ((record?.text ?? wrapper).length > MAX_RECORD_CHARACTERS) {
      const problem = `the value that begins here is longer than ${MAX_RECORD_CHARACTERS} characters`;
      throw new KirariError('limit', `line ${(record ?? position).line}: ${problem}. Is a "}" missing?`);
    }
    yield records;
  }

  if (record)
    throw brokenJson(record.line, 'the object that begins here is never closed. Is the file cut short?');
  if (!layout) return;
  if (position.depth > 0) throw brokenJson(position.line, 'the JSON ends too early. Is the file cut short?');
  try {
    JSON.parse(wrapper);
  } catch {
    throw new KirariError('invalid', `the object around "${layout.key}" is not valid JSON. Correct it.`);
  }
}

const stringOf = (token: string): string => (token.includes('\\') ? JSON.parse(token) : token.slice(1, -1));

/** Python writes NaN and Infinity, which JSON does not have. */
const withoutPythonFloats = (text: string) =>
  text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|NaN|Infinity/g, (token) =>
    token === 'NaN' ? 'null' : token === 'Infinity' ? '1e999' : token,
  );

/** What a member's value was written as. Numbers and nested values stay text, so that no digit is lost. */
export type JsonKind = 'string' | 'number' | 'boolean' | 'nested' | 'null';

/** Calls `visit` with each member of the record. Nested values lose the spaces between their tokens. */
export function eachMember(
  { text: written, line }: JsonRecord,
  visit: (key: string, kind: JsonKind, value: string) => void,
): void {
  const text = /NaN|Infinity/.test(written) ? withoutPythonFloats(written) : written;
  try {
    JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const before = text.slice(0, Number(/at position (\d+)/.exec(message)?.[1] ?? 0));
    const problem = message.replace(/ in JSON at position.*| is not valid JSON$/s, '').replace(/\s+/g, ' ');
    throw brokenJson(
      line + before.split('\n').length - 1,
      `this is not valid JSON (${problem}). Correct it.`,
    );
  }
  const position = new Position();
  let [key, value, start] = ['', '', 1];
  for (let index = 1; index < text.length; index++) {
    const code = text.charCodeAt(index);
    const { depth, inString } = position;
    position.pass(code);
    if (inString) continue;
    const endsToken = depth === 0 && (code === 0x3a || code === 0x2c || code === 0x7d);
    if (!endsToken && !isSpace(code)) continue;
    value += text.slice(start, index);
    start = index + 1;
    if (!endsToken || value === '') continue;
    if (code === 0x3a) key = stringOf(value);
    else if (value[0] === '"') visit(key, 'string', stringOf(value));
    else if (opens(value.charCodeAt(0))) visit(key, 'nested', value);
    else visit(key, value === 'null' ? 'null' : /^[tf]/.test(value) ? 'boolean' : 'number', value);
    value = '';
  }
}
