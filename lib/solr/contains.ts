import { fold } from "../text/normalize.ts";

/** Latin, Greek, Cyrillic, Arabic and kana: the blocks with precomposed accents. */
const ACCENTED_BLOCKS = [
  [0xc0, 0x24f],
  [0x370, 0x52f],
  [0x620, 0x6d3],
  [0x1e00, 0x1fff],
  [0x3040, 0x30ff],
] as const;

/** A typed space also stands for punctuation, as in "Maine -- Maps". */
const BETWEEN_WORDS = "[^\\p{L}\\p{N}]{1,6}?";

let accentedForms: Map<string, string[]> | undefined;

function formsOf(folded: string): string[] {
  if (!accentedForms) {
    accentedForms = new Map();
    for (const [first, last] of ACCENTED_BLOCKS) {
      for (let code = first; code <= last; code++) {
        const letter = String.fromCodePoint(code);
        accentedForms.set(fold(letter), [...(accentedForms.get(fold(letter)) ?? []), letter]);
      }
    }
  }
  return accentedForms.get(folded) ?? [];
}

const oneOf = (letters: string[]): string =>
  `[${letters.map((letter) => `\\x{${letter.codePointAt(0)?.toString(16)}}`).join("")}]\\p{M}*+`;

/**
 * A Java pattern for the values that hold `text`, ignoring case and accents.
 * Solr's own `facet.contains` ignores only case.
 */
export function containsPattern(text: string): string {
  const letters = [...fold(text).replace(/\s+/g, " ")];
  const parts: string[] = [];
  for (let index = 0; index < letters.length; index++) {
    const [letter = "", next = ""] = letters.slice(index, index + 2);
    const single = (each: string): string => (each === " " ? BETWEEN_WORDS : oneOf([each, ...formsOf(each)]));
    const ligatures = next ? formsOf(letter + next) : [];
    parts.push(ligatures.length > 0 ? `(?:${single(letter)}${single(next)}|${oneOf(ligatures)})` : single(letter));
    if (ligatures.length > 0) index += 1;
  }
  return `(?isu).*${parts.join("")}.*`;
}
