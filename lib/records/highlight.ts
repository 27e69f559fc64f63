import type { Datastore } from "../config/types.ts";
import { looseUnits } from "../language/loosen.ts";
import { plainWordsOf, type Term, termsOf } from "../language/terms.ts";
import { type Leaf, type QueryNode, wantedLeaves } from "../language/tree.ts";
import { searchFieldOf } from "../solr/criteria.ts";
import { significant, stemOf, wordForms } from "../text/english.ts";
import { escapeHtml } from "../text/html.ts";
import { compact, spellingsOf } from "../text/identifiers.ts";
import { fold, searchable } from "../text/normalize.ts";
import { isUnspaced, splitWords, WORD } from "../text/words.ts";

/** Gives a field's text as escaped HTML with its matches marked, or nothing if it has none. */
export type Highlighter = (fieldUid: string, text: string) => string | undefined;

type Span = readonly [start: number, end: number];

/** More than a patron would type, and few enough to try on every word of a page of records. */
const MAX_PATTERNS = 20;

/** Done here rather than by Solr, so that it works on any schema and costs Solr nothing. */
export function highlighterFor(tree: QueryNode, datastore: Datastore): Highlighter {
  const leaves = wantedLeaves(tree).map(({ node, field }) => ({
    terms: termsToMark(node),
    fields: searchFieldOf(datastore, field).fields,
  }));
  const finders = new Map<string, (text: string) => Span[]>();

  return (fieldUid, text) => {
    const find =
      finders.get(fieldUid) ??
      spanFinder(leaves.flatMap(({ terms, fields }) => (fields.includes(fieldUid) ? terms : [])));
    finders.set(fieldUid, find);
    const spans = find(text);
    return spans.length > 0 ? marked(text, spans) : undefined;
  };
}

function termsToMark({ type, text }: Leaf["node"]): Term[] {
  const words = type === "phrase" ? splitWords(text) : significant(plainWordsOf(text));
  const wordTerms = (type === "loose" ? looseUnits(words) : words).map((word): Term => ({ type: "word", text: word }));
  return [...wordTerms, ...termsOf(text).filter((term) => term.type !== "word")];
}

function spanFinder(terms: Term[]): (text: string) => Span[] {
  const textsOf = (type: Term["type"]): string[] => [
    ...new Set(terms.filter((term) => term.type === type).map((term) => term.text)),
  ];
  const stems = new Set(textsOf("word").flatMap(wordForms).map(stemOf));
  const substrings = textsOf("word").filter(isUnspaced).slice(0, MAX_PATTERNS);
  const patterns = textsOf("wildcard")
    .slice(0, MAX_PATTERNS)
    .map((pattern) => fold(pattern).split("*"));
  const identifiers = new Set(textsOf("identifier").flatMap(spellingsOf).map(compact));

  const known = new Map<string, boolean>();
  const matches = (word: string): boolean => {
    if (!known.has(word)) {
      const folded = fold(searchable(word));
      known.set(word, stems.has(stemOf(folded)) || patterns.some((parts) => fitsPattern(folded, parts)));
    }
    return known.get(word) === true;
  };

  const spansInWord = ({ 0: word, index }: RegExpExecArray): Span[] => {
    const span = (at: number, part: string): Span => [index + at, index + at + part.length];
    if (isUnspaced(word)) return substrings.flatMap((part) => occurrences(word, part).map((at) => span(at, part)));
    if (matches(word)) return [span(0, word)];
    const parts = /['._]/.test(word) ? [...word.matchAll(/[^'._]+/g)] : [];
    return parts.filter(([part]) => matches(part)).map((part) => span(part.index, part[0]));
  };

  return (text) => {
    if (terms.length === 0) return [];
    if (identifiers.size > 0 && identifiers.has(compact(text))) return [[0, text.length]];
    // The same length, so positions carry over.
    return [...text.replaceAll("’", "'").matchAll(WORD)].flatMap(spansInWord);
  };
}

/** `parts` are what stands between a pattern's stars. */
function fitsPattern(word: string, [first = "", ...parts]: string[]): boolean {
  const last = parts.pop() ?? "";
  let at = first.length;
  for (const part of parts) {
    at = word.includes(part, at) ? word.indexOf(part, at) + part.length : Number.POSITIVE_INFINITY;
  }
  return word.startsWith(first) && word.endsWith(last) && at + last.length <= word.length;
}

function occurrences(text: string, part: string): number[] {
  const positions: number[] = [];
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + 1)) positions.push(at);
  return positions;
}

function marked(text: string, spans: Span[]): string {
  let html = "";
  let done = 0;
  for (const [start, end] of spans.toSorted((a, b) => a[0] - b[0])) {
    if (end <= done) continue;
    html += `${escapeHtml(text.slice(done, Math.max(start, done)))}<mark>${escapeHtml(text.slice(Math.max(start, done), end))}</mark>`;
    done = end;
  }
  return html.replaceAll("</mark><mark>", "") + escapeHtml(text.slice(done));
}
