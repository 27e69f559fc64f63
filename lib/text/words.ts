/** Scripts searched without word breaks. The schema's tokenizer has the same ranges. */
export const UNSPACED =
  "[\\u0E00-\\u0EFF\\u1000-\\u109F\\u1780-\\u17FF\\u2E80-\\u9FFF\\uAC00-\\uD7AF\\uF900-\\uFAFF\\u{20000}-\\u{3FFFF}]";
export const LETTER = `[[\\p{L}\\p{N}\\p{M}]--${UNSPACED}]`;
export const UNSPACED_LETTER = `[[\\p{L}\\p{N}\\p{M}]&&${UNSPACED}]`;
/** C++, C# and B♭. */
export const SIGNED_LETTER = "[A-Za-z](?:\\+\\+|#)|[A-Ga-g] ?[♯♭]";

/** Inner dots and apostrophes stay (U.S., don't), because most Solr tokenizers keep them. */
export const WORD = new RegExp(`${SIGNED_LETTER}|${LETTER}+(?:['._]${LETTER}+)*|${UNSPACED_LETTER}+`, "gv");
/** `wom*n`, `librar*` and `wom?n`. A final question mark is punctuation. */
export const PATTERN = new RegExp(`((?<!${LETTER})${LETTER}+(?:\\*+${LETTER}*|\\?+${LETTER}+)+)`, "v");
const STARTS_UNSPACED = new RegExp(`^${UNSPACED}`, "v");

/** False for text that analysis would reduce to nothing, such as symbols or bare accents. */
export const hasWord = (text: string): boolean => /[a-z]/.test(text) || /[\p{Ll}\p{Lu}\p{Lt}\p{Lo}\p{N}]/u.test(text);

export const isUnspaced = (word: string): boolean => STARTS_UNSPACED.test(word);

/** Most queries are plain ASCII, and so need not wait for the Unicode classes to compile. */
export const splitWords = (text: string): string[] =>
  /^[a-z\d ]*$/i.test(text) ? text.split(" ").filter(Boolean) : (text.match(WORD) ?? []).filter(hasWord);

/** Overlapping pairs of characters, the usual stand-in for words in an unspaced script. */
export function characterPairs(word: string): string[] {
  const characters = word.match(/\P{M}\p{M}*/gu) ?? [];
  if (characters.length < 3) return [word];
  return characters.slice(1).map((character, index) => characters[index] + character);
}
