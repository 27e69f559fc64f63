import { bareDoi, compact, isIssn } from "../text/identifiers.ts";
import { splitPatterns, splitWords } from "../text/words.ts";

export interface Term {
  type: "word" | "wildcard" | "identifier";
  text: string;
}

/** Past these, Solr may refuse to compile a pattern, so its stars are read as punctuation. */
const WILDCARD = { maxLength: 40, maxStars: 4 };

const LABEL = /^(?:e-?)?(?:isbn(?:-?1[03])?|issn|doi)(?::|$)/i;
const SPACED_ISBN = /\b97[89](?: \d{1,7}){3} \d\b|^\d{1,5}(?: \d{1,7}){2} [\dX]$/gi;
const SPACED_ISSN = /^\d{4} \d{3}[\dX]$/i;

/** What a run of words asks for: words, wildcards, and ISBNs, ISSNs or DOIs. */
export function termsOf(text: string): Term[] {
  if (!/\d/.test(text)) return wordTerms(text);
  if (SPACED_ISSN.test(text) && isIssn(compact(text)) && !looksLikeSpan(compact(text))) {
    return [{ type: "identifier", text }];
  }

  const chunks = text
    .replace(SPACED_ISBN, (isbn) => (isIsbnShaped(compact(isbn)) ? compact(isbn) : isbn))
    .split(/\s+/)
    .filter(Boolean);
  const isLabel = (chunk = ""): boolean => chunk !== "" && chunk.replace(LABEL, "") === "";
  const identifiers = chunks.map((chunk, index) =>
    identifierIn(chunk, chunks.length === 1 || LABEL.test(chunk) || isLabel(chunks[index - 1])),
  );
  return chunks.flatMap((chunk, index): Term[] => {
    const identifier = identifiers[index];
    if (identifier) return [{ type: "identifier", text: identifier }];
    return isLabel(chunk) && identifiers[index + 1] ? [] : wordTerms(chunk);
  });
}

export const plainWordsOf = (text: string): string[] =>
  termsOf(text)
    .filter((term) => term.type === "word")
    .map((term) => term.text);

function wordTerms(text: string): Term[] {
  if (!text.includes("*")) return splitWords(text).map((word) => ({ type: "word", text: word }));
  return splitPatterns(text).flatMap((pattern): Term[] => {
    if (!pattern.includes("*")) return [{ type: "word", text: pattern }];
    const parts = pattern.split(/\*+/);
    if (pattern.length <= WILDCARD.maxLength && parts.length - 1 <= WILDCARD.maxStars) {
      return [{ type: "wildcard", text: parts.join("*") }];
    }
    return splitWords(pattern).map((word) => ({ type: "word", text: word }));
  });
}

function identifierIn(chunk: string, isExpected: boolean): string | undefined {
  const bare = chunk.replace(/^[[<]/, "").replace(LABEL, "");
  const doi = bareDoi(bare.replace(/[\]>][.,;]?$/, ""));
  if (doi) return doi;

  const number = /^(\d[\d-]{6,15}[\dXx])[\].,;:>]{0,2}$/.exec(bare)?.[1];
  if (!number) return undefined;
  const code = compact(number);
  if (isIsbnShaped(code)) return number;
  if (!/^\d{4}-?\d{3}[\dX]$/i.test(number)) return undefined;
  if (looksLikeSpan(code) && !isIssn(code)) return undefined;
  return isExpected || (isIssn(code) && !looksLikeSpan(code)) ? number : undefined;
}

const isIsbnShaped = (code: string): boolean => /^(?:\d{9}[\dX]|97[89]\d{10})$/.test(code);

/** One span of years or pages in eleven passes the ISSN check by chance. */
function looksLikeSpan(code: string): boolean {
  const length = Number(code.slice(4)) - Number(code.slice(0, 4));
  return length > 0 && length < 300;
}
