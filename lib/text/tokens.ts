/** Text as the rules of keys.ts see it. Records and queries are split alike. */

import { fold, searchable } from "./normalize.ts";
import { withSignsSpelled } from "./spaced.ts";
import { hasWord, LETTER, SIGNED_LETTER, UNSPACED_LETTER } from "./words.ts";

export interface Token {
  /** As written. */
  text: string;
  /** Without case, accents, apostrophes, an acronym's dots or a number's commas. */
  word: string;
  start: number;
  /** What stands between it and the token before. */
  before: string;
  /** The same for the next token, or the rest of the text. */
  after: string;
}

/** Han and kana, in which each character is a token. */
const CHARACTER = "[\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}]";

function tokenPattern(letter: string, alphabetic: string): string {
  const inside = [
    "['‘’]",
    "(?<=\\d)\\.(?=\\d)",
    "(?<=(?<![\\d.])\\d{1,3}),(?=\\d{3}(?!\\d))",
    `(?<=(?<!${letter})${alphabetic})\\.(?=${alphabetic}(?!${letter}))`,
  ];
  return `${SIGNED_LETTER}|${letter}+(?:(?:${inside.join("|")})${letter}+)*`;
}

/** Most text is plain ASCII, and so need not wait for the Unicode classes. */
const ASCII_TOKEN = new RegExp(tokenPattern("[A-Za-z\\d]", "[A-Za-z]"), "g");
const TOKEN = new RegExp(
  `${tokenPattern(LETTER, "\\p{L}")}|${CHARACTER}|[${UNSPACED_LETTER}--${CHARACTER}--[\\p{M}ー]][${UNSPACED_LETTER}--${CHARACTER}]*`,
  "gv",
);
const IS_CHARACTER = new RegExp(`^${CHARACTER}`, "u");

export const isCharacter = ({ word }: Token): boolean => word >= "\u2e80" && IS_CHARACTER.test(word);

/** No space stands before it, as in the second halves of "e-mail" and "AC/DC". */
export const isAttached = ({ before }: Token): boolean => before !== " " && !/\s/.test(before);

export function wordOf(text: string): string {
  if (/^[A-Za-z\d]*$/.test(text)) return text.toLowerCase();
  return fold(withSignsSpelled(searchable(text))).replace(/[',\s]|\.(?!\d)/g, "");
}

export function tokensOf(text: string): Token[] {
  const isAscii = !/[^ -~]/.test(text);
  const pattern = isAscii ? ASCII_TOKEN : TOKEN;
  const tokens: Token[] = [];
  let last: Token | undefined;
  let end = 0;
  for (let found = pattern.exec(text); found; found = pattern.exec(text)) {
    const written = found[0];
    if (!isAscii && !hasWord(written)) continue;
    const before = text.slice(end, found.index);
    if (last) last.after = before;
    last = { text: written, word: wordOf(written), start: found.index, before, after: "" };
    tokens.push(last);
    end = found.index + written.length;
  }
  if (last) last.after = text.slice(end);
  return tokens;
}
