import type { Datastore } from "../config/types.ts";
import { looseUnits } from "../language/loosen.ts";
import { termsOf } from "../language/terms.ts";
import { type QueryNode, wantedLeaves } from "../language/tree.ts";
import { searchFieldOf } from "../solr/criteria.ts";
import { significant, stemOf, wordForms } from "../text/english.ts";
import { escapeHtml } from "../text/html.ts";
import { compact, spellingsOf } from "../text/identifiers.ts";
import { fold, searchable } from "../text/normalize.ts";
import { isUnspaced, splitWords, WORD } from "../text/words.ts";

/** Gives a field's text as escaped HTML with its matches marked, or nothing if it has none. */
export type Highlighter = (fieldUid: string, text: string) => string | undefined;

interface Targets {
  stems: Set<string>;
  patterns: RegExp[];
  /** Text in scripts without spaces, which matches anywhere. */
  substrings: string[];
  identifiers: Set<string>;
}

/** Done here rather than by Solr, so that it works on any schema and costs Solr nothing. */
export function highlighterFor(tree: QueryNode, datastore: Datastore): Highlighter {
  const byField = new Map<string, Targets>();
  for (const { node, field } of wantedLeaves(tree)) {
    const terms = termsOf(node.text);
    const plain = terms.flatMap((term) => (term.type === "word" ? [term.text] : []));
    const words =
      node.type === "loose"
        ? looseUnits(significant(plain))
        : node.type === "phrase"
          ? splitWords(node.text)
          : significant(plain);

    for (const uid of searchFieldOf(datastore, field).fields) {
      const targets = byField.get(uid) ?? { stems: new Set(), patterns: [], substrings: [], identifiers: new Set() };
      byField.set(uid, targets);
      for (const word of words) {
        if (isUnspaced(word)) targets.substrings.push(word);
        else for (const form of wordForms(word)) targets.stems.add(stemOf(form));
      }
      for (const { type, text } of terms) {
        if (type === "wildcard") targets.patterns.push(new RegExp(`^${fold(text).replaceAll("*", ".*")}$`));
        if (type === "identifier") for (const spelling of spellingsOf(text)) targets.identifiers.add(compact(spelling));
      }
    }
  }

  return (fieldUid, text) => {
    const targets = byField.get(fieldUid);
    if (!targets) return undefined;
    const spans = targets.identifiers.has(compact(text)) ? [[0, text.length] as const] : matchingSpans(text, targets);
    return spans.length > 0 ? marked(text, spans) : undefined;
  };
}

type Span = readonly [start: number, end: number];

const MAX_PATTERN_SUBJECT = 60;

function matchingSpans(text: string, { stems, patterns, substrings }: Targets): Span[] {
  const matches = (word: string): boolean => {
    const plain = searchable(word);
    return (
      stems.has(stemOf(plain)) ||
      (word.length <= MAX_PATTERN_SUBJECT && patterns.some((pattern) => pattern.test(fold(plain))))
    );
  };
  // Same length, so positions carry over.
  const straight = text.replaceAll("’", "'");
  return [...straight.matchAll(WORD)].flatMap(({ 0: word, index }): Span[] => {
    if (isUnspaced(word))
      return substrings.flatMap((part) =>
        occurrences(word, part).map((at): Span => [index + at, index + at + part.length]),
      );
    if (matches(word)) return [[index, index + word.length]];
    if (!/['._]/.test(word)) return [];
    const parts = [...word.matchAll(/[^'._]+/g)].filter((part) => matches(part[0]));
    return parts.map((part) => [index + part.index, index + part.index + part[0].length]);
  });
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
