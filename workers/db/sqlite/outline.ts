const COMMENT = /--[^\n]*|\/\*[^]*?(?:\*\/|$)/;
const QUOTED = /'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]/;
// To SQLite a byte-order mark between tokens is a space, as it is to \s.
const WORD = /(?!\s)[\w$\u0080-\uffff]+/;
const TOKEN = new RegExp(`(${COMMENT.source}|;)|${QUOTED.source}|(${WORD.source})|\\S`, 'g');

export interface Outline {
  /** The statement without the comments and semicolons around it. */
  body: string;
  /** Its bare words outside all parentheses, in upper case. */
  words: string[];
}

/** Just enough reading of one SQLite statement to tell what kind it is. */
export function outline(text: string): Outline {
  const words: string[] = [];
  let depth = 0;
  let start: number | undefined;
  let end = 0;
  for (const { 0: token, 1: ignored, 2: word, index } of text.matchAll(TOKEN)) {
    if (ignored) continue;
    start ??= index;
    end = index + token.length;
    if (token === '(') depth++;
    else if (token === ')') depth--;
    else if (word && depth === 0) words.push(word.toUpperCase());
  }
  return { body: text.slice(start, end), words };
}

/** Every token but comments and semicolons, in upper case. Quoted ones keep their quotes. */
export function tokensOf(text: string): string[] {
  return [...text.matchAll(TOKEN)].flatMap(([token, ignored]) => (ignored ? [] : token.toUpperCase()));
}
