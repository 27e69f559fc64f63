/** Optional clauses that order the matches: the exact title first, then title phrases, then the words. */
import { type Datastore, type Field, own, type SearchField } from "../config/types.ts";
import { looseUnits } from "../language/loosen.ts";
import { plainWordsOf } from "../language/terms.ts";
import { descendants, wantedLeaves } from "../language/tree.ts";
import { BYLINE_END, bylineKey } from "../text/byline.ts";
import { significant } from "../text/english.ts";
import { filingKey, searchable } from "../text/normalize.ts";
import { hasWord, splitWords } from "../text/words.ts";
import { type Criteria, searchFieldOf } from "./criteria.ts";
import { type ClauseBudget, inField, quote, scoring, weighted } from "./syntax.ts";

const MAX_TITLE_GUESSES = 4;
const PIN_SCORE = 1e7;

interface Wanted {
  text: string;
  words: string[];
  field: SearchField;
  isLoose: boolean;
}

export const titleField = (datastore: Datastore): Field | undefined =>
  datastore.fields.find((field) => field.type === "title");

/** The most telling clauses come first, so a long query loses only the least of them. */
export function rankClauses(criteria: Criteria, datastore: Datastore, budget: ClauseBudget): string[] {
  const wanted = wantedLeaves(criteria.tree).flatMap(({ node, field: uid }): Wanted[] => {
    const field = searchFieldOf(datastore, uid);
    if (!hasWord(node.text) || !["everything", "phrase", "words", "starts_with"].includes(field.type)) return [];
    const isLoose = node.type === "loose";
    const words = plainWordsOf(node.text);
    return [{ text: node.text, words: isLoose ? looseUnits(words) : words, field, isLoose }];
  });
  const title = titleField(datastore);
  const forTitle = wanted.filter(({ field }) => title && field.fields.includes(title.uid));

  return [
    ...(title ? titleTiers(forTitle, criteria, title, datastore) : []),
    ...(title ? forTitle.flatMap((each) => (each.isLoose ? citedTitles(each, title) : [])) : []),
    ...wanted.flatMap((each) => wordScores(each, datastore)),
    ...wanted.flatMap((each) => pairScores(each, datastore)),
  ].filter(() => budget.spend(1));
}

function titleTiers(wanted: Wanted[], criteria: Criteria, title: Field, datastore: Datastore): string[] {
  if (wanted.length === 0) return [];
  const { ranking } = datastore;
  const tiers = (text: string, share: number): string[] =>
    [
      [title.solr.exact, ranking.exact_title] as const,
      [title.solr.variant, ranking.title_variant] as const,
      [title.solr.words, ranking.title_phrase] as const,
    ].flatMap(([field, score]) => (field && score > 0 ? [scoring(inField(field, quote(text)), score * share)] : []));

  const joined = wanted.map((each) => each.text).join(" ");
  const isFielded = criteria.tree.type === "field";
  const wholes = new Set(
    [joined, isFielded ? "" : searchable(criteria.text).trim(), criteria.hint ?? ""].filter(hasWord),
  );
  const parts = wanted.length > 1 ? wanted.filter((each) => !each.isLoose).slice(0, MAX_TITLE_GUESSES) : [];
  return [
    ...[...wholes].flatMap((text) => tiers(text, 1)),
    ...parts.flatMap((each) => tiers(each.text, 1 / 4)),
    ...(wanted[0]?.field.type === "everything"
      ? authorAndTitle(criteria.hint ?? joined, title, ranking.author_and_title)
      : []),
    // Settles a tie between titles that differ only in case or punctuation.
    ...(title.solr.variant && title.solr.facet && /[^a-z\d ]/.test(criteria.text)
      ? [scoring(inField(title.solr.facet, quote(criteria.text.trim().normalize("NFC"))), ranking.title_variant)]
      : []),
  ];
}

/** An author's name and then the start of the title; more if it is the whole title, before or after the name. */
function authorAndTitle(text: string, { solr: { byline } }: Field, score: number): string[] {
  const key = /\S\s+\S/.test(text) ? bylineKey(text) : "";
  if (!byline || !key || score === 0) return [];
  return [`${key}*`, key + BYLINE_END].map((term) => scoring(inField(byline, term), score / 2));
}

/** In a pasted citation the title stands between punctuation marks. The longer the piece, the surer the sign. */
function citedTitles({ text }: Wanted, { solr: { variant } }: Field): string[] {
  const pieces = new Set([/\.\s/, /[.,;:?!]\s|[[\]]/].flatMap((separator) => text.split(separator)));
  return [...pieces].flatMap((piece) => {
    const words = splitWords(piece).length;
    return variant && words > 0 && piece !== text ? [weighted(inField(variant, quote(piece)), words)] : [];
  });
}

function wordScores({ words, field }: Wanted, datastore: Datastore): string[] {
  if (field.type === "starts_with") return [];
  const { ranking } = datastore;
  const boosts = datastore.fields.flatMap(({ uid, solr }) => {
    const weight = own(ranking.fields, uid);
    const isOneOfSeveral = field.type === "everything" || field.solr.terms.length > 1;
    return weight && solr.stems && isOneOfSeveral && field.fields.includes(uid) ? [{ name: solr.stems, weight }] : [];
  });
  const unstemmed = field.solr.phrases.filter((name) => !field.solr.terms.includes(name) && ranking.exact_form > 0);
  const fields = [...boosts, ...unstemmed.map((name) => ({ name, weight: ranking.exact_form }))];
  const distinct = [...new Set(significant(words))];
  return fields.flatMap(({ name, weight }) => distinct.map((word) => weighted(inField(name, quote(word)), weight)));
}

/** Neighbours in the query that are near each other in the record; the slop steps over "of the". */
function pairScores({ words, field }: Wanted, { ranking }: Datastore): string[] {
  const [name] = field.solr.terms;
  if (!name || field.type === "starts_with" || ranking.word_pairs === 0) return [];
  const telling = significant(words);
  const pairs = new Set(telling.slice(1).map((word, index) => `${telling[index]} ${word}`));
  return [...pairs].map((pair) => weighted(`${inField(name, quote(pair))}~2`, ranking.word_pairs));
}

/** Clauses that bring in the records pinned to this query, above all others and in their given order. */
export function pinClauses({ text, tree }: Criteria, datastore: Datastore, budget: ClauseBudget): string[] {
  const ids = own(datastore.pins, filingKey(text));
  if (!ids || descendants(tree).some((node) => node.type === "not" || node.type === "field")) return [];
  const clauses = ids.map((id, index) =>
    scoring(inField(datastore.solr.idField, quote(id)), PIN_SCORE * (ids.length - index)),
  );
  return clauses.filter(() => budget.spend(1));
}
