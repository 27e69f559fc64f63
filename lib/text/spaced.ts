/** What the schema's query analysis does to a query, done here for records. */
import { SIGNED_LETTER, UNSPACED } from "./words.ts";

const SIGNS: Readonly<Record<string, string>> = { "++": "plusplus", "#": "sharp", "♯": "sharp", "♭": "flat" };
const SIGNED = new RegExp(`(?<![\\p{L}\\p{N}])(?:${SIGNED_LETTER})`, "gu");
const UNSPACED_CHARACTER = new RegExp(`${UNSPACED}\\p{M}*`, "gu");

/** "C++" as "Cplusplus". */
export const withSignsSpelled = (text: string): string =>
  /[+#♯♭]/.test(text) ? text.replace(SIGNED, (signed) => `${signed.charAt(0)}${SIGNS[signed.slice(1).trim()]} `) : text;

export function spaced(text: string): string {
  const spelled = withSignsSpelled(text);
  return /[^ -\u0dff]/.test(spelled) ? spelled.replace(UNSPACED_CHARACTER, " $& ") : spelled;
}
