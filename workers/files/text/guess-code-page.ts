import chardet from 'chardet';
import iconv from 'iconv-lite';

const WESTERN = 'windows-1252';
const LATIN = [WESTERN, 'windows-1250', 'iso-8859-2', 'windows-1254', 'windows-1257', 'macintosh', 'cp850'];
const OTHERS = ['windows-1251', 'koi8-r', 'windows-1253', 'shift_jis', 'gb18030', 'big5', 'euc-kr', 'euc-jp'];
const SUPERSETS: Record<string, string> = { 'iso-8859-1': WESTERN, 'iso-8859-9': 'windows-1254' };

/** The letters beyond ASCII of the languages that the Latin code pages serve. */
const ALPHABETS = [
  ...['äöüßé', 'àâæçéèêëîïôœùûüÿ', 'áéíóúüñºª', 'áâãàçéêíóôõúºª', 'àèéìíòóùúïç', 'åäöéæøšž', 'áðéíóúýþæö'],
  ...['ąćęłńóśźż', 'áčďéěíňóřšťúůýž', 'áäčďéíĺľňóôŕšťúýž', 'áéíóöőúüű', 'čćđšž', 'ăâîşţ', 'çğıi̇öşüâ'],
  ...['ąčęėįšųūž', 'āčēģīķļņšūž', 'äöõüšž'],
].map((letters) => new RegExp(`^[a-z${letters}]+$`));
const ONE_SCRIPT = /^(?:[а-яёіїєґўјљњћђџ]+|\p{sc=Greek}+|[\p{sc=Hebrew}]+|[\p{sc=Arabic}]+)$/u;
const EAST_ASIAN = /^(?:[\p{sc=Han}\p{sc=Hiragana}\u30a0-\u30ff]+|\p{sc=Hangul}+)$/u;
const SYMBOL = /^[€£¥¢§©®™°±²³µ·«»¿¡½¼¾×‘’‚“”„–—…•\u00a0、。（），]$/;

/** The share of the words and symbols beyond ASCII that someone might have written. */
function plausibility(text: string): number {
  const tokens = [...text.matchAll(/\p{L}+|[^\0-\x7f]/gu)].filter(([token]) => /[^\0-\x7f]/.test(token));
  const plausible = tokens.filter(({ 0: token, index }) => {
    if (SYMBOL.test(token)) {
      const isInWord = /^\p{L}.\p{L}$/u.test(text.slice(Math.max(0, index - 1), index + 2));
      return !isInWord || /[’–—\u00a0、。，]/.test(token);
    }
    if (/[^\0-\x7f](?<=\p{Ll}\p{Lu})|[^\0-\x7f](?<=\p{Ll})\p{Lu}|^\p{Lu}{2}\p{Ll}{2}/u.test(token))
      return false;
    const word = token.toLowerCase().replace(/^µ/, 'u');
    const isLatin =
      (word.length < 3 || /[a-z]/.test(word)) && ALPHABETS.some((alphabet) => alphabet.test(word));
    return isLatin || ONE_SCRIPT.test(word) || EAST_ASIAN.test(word);
  });
  return plausible.length / Math.max(1, tokens.length);
}

function example(text: string): string {
  return /[\p{L}]{0,20}[^\0-\x7f][\p{L}]{0,20}/u.exec(text)?.[0] ?? '';
}

/**
 * Guesses the code page of lines that are not UTF-8. chardet goes by the statistics of prose, which a table of a
 * few names does not have, so it only orders the candidates, and the words that each one gives decide.
 */
export function guessCodePage(bytes: Buffer): { encoding?: string; remark: string } {
  const suggested = chardet
    .analyse(bytes)
    .filter(
      ({ confidence, name }) => confidence > 10 && !name.startsWith('UTF') && iconv.encodingExists(name),
    )
    .map(({ name }) => SUPERSETS[name.toLowerCase()] ?? name.toLowerCase());
  const candidates = [...new Set([WESTERN, ...suggested, ...LATIN, ...OTHERS])]
    .map((encoding) => ({ encoding, text: iconv.decode(bytes, encoding) }))
    .map((candidate) => ({
      ...candidate,
      score: candidate.text.includes('\ufffd') ? 0 : plausibility(candidate.text),
    }))
    .sort((a, b) => b.score - a.score);
  const top = candidates[0]!;
  // A few odd words do not outweigh how much commoner the Western code page is.
  const best =
    candidates.find(({ encoding, score }) => encoding === WESTERN && score >= top.score - 0.1) ?? top;
  const rival = candidates.find(({ score, text }) => score >= best.score && text !== best.text);
  const shown = (text: string, other: string) => {
    const otherLines = other.split('\n');
    return example(text.split('\n').find((line, at) => line !== otherLines[at]) ?? text);
  };
  const remark = rival
    ? `The bytes do not decide between ${best.encoding} ("${shown(best.text, rival.text)}") and ${rival.encoding} ("${shown(rival.text, best.text)}").`
    : `As ${best.encoding} it holds "${example(best.text)}".`;
  const isBacked = !rival || best.encoding === WESTERN || suggested.includes(best.encoding);
  return { encoding: best.score >= 0.5 && isBacked ? best.encoding : undefined, remark };
}
