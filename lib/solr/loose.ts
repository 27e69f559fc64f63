/** The clauses for words of which some may be missing. */

import { tellingWords } from "../language/loosen.ts";
import type { Loose } from "../language/tree.ts";
import { memoOfRecent } from "../memo.ts";
import { wordForms } from "../text/english.ts";
import { keysByToken } from "../text/keys.ts";
import { synonymsIn } from "../text/synonyms.ts";
import { tokensOf, wordOf } from "../text/tokens.ts";
import { type Clause, inAny, joined, nothing, type Scope } from "./scope.ts";
import { anyOf, inField, quote, scoring } from "./syntax.ts";
import { isKeyed, synonymClause, withKeys } from "./wording.ts";

/** Each word's clause reads the whole text, for its compounds and numbers. */
const readingOf = memoOfRecent(2, (text) => {
  const tokens = tokensOf(text);
  return { tokens, keys: keysByToken(tokens, { isQuery: true, holds: "either" }) };
});

/** One word of the text: whatever it matches in a strict search, and by its heavy stem related words too. */
export function looseWordClause(word: string, text: string, scope: Scope): Clause {
  const stems = inAny(scope.field.solr.terms, wordForms(word).map(quote), scope);
  const { tokens, keys } = readingOf(text);
  const plain = wordOf(word);
  const at = tokens.findIndex((token) => token.word === plain);
  const synonyms = synonymsIn(tokens, scope.datastore.synonyms).filter(({ from, to }) => from <= at && at <= to);
  const byKeys = (): Clause => (keys[at]?.size ? withKeys(keys[at], scope) : synonymClause({ text: word }, scope));
  const reworded = isKeyed(scope.field) ? byKeys() : undefined;
  return stems && joined(anyOf, [stems, reworded, ...synonyms.map((synonym) => synonymClause(synonym, scope))]);
}

/** Scores a record by the weights of the words that it has. */
export const coverageClause = (weights: [string, number][], text: string, scope: Scope): Clause =>
  joined(
    anyOf,
    weights.map(([word, weight]) => {
      const clause = looseWordClause(word, text, scope);
      return clause && scoring(`(${clause})`, weight);
    }),
  );

export function looseClause({ text, share, optional }: Loose, scope: Scope): Clause {
  if (optional) return undefined;
  if (!share)
    return joined(
      anyOf,
      [...new Set(tellingWords(text))].map((word) => looseWordClause(word, text, scope)),
    );

  // No record reaches the share without one of the weightiest words, so only those that have one are added up.
  let left = share.weights.reduce((sum, [, weight]) => sum + weight, 0);
  const weightiest = share.weights
    .toSorted((a, b) => b[1] - a[1])
    .filter(([, weight]) => {
      left -= weight;
      return left + weight >= share.least;
    });
  const candidates = joined(
    anyOf,
    weightiest.map(([word]) => looseWordClause(word, text, scope)),
  );
  const coverage = coverageClause(share.weights, text, scope);
  if (!candidates || !coverage) return nothing(scope);
  return `(+${candidates} +${inField("_query_", quote(`{!frange l=${share.least}}query({!lucene v=${quote(coverage)}})`))})`;
}
