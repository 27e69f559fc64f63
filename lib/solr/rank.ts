/** Optional clauses that order the matches: the exact title first, then title phrases, then the words. */
import { type Datastore, type Field, own, type Ranking, type SearchField } from "../config/types.ts";
import { looseUnits } from "../language/loosen.ts";
import { plainWordsOf } from "../language/terms.ts";
import { descendants, wantedLeaves } from "../language/tree.ts";
import { memo } from "../memo.ts";
import { BYLINE_END, BYLINE_MAIN, bylineKey } from "../text/byline.ts";
import { significant } from "../text/english.ts";
import { filingKey, searchable } from "../text/normalize.ts";
import { hasWord, splitWords } from "../text/words.ts";
import { type Criteria, searchFieldOf } from "./criteria.ts";
import { type ClauseBudget, inField, quote, scoring, weighted } from "./syntax.ts";

const MAX_TITLE_GUESSES = 4;
/** One clause of several is less likely to be the title than the whole query is. */
const PART_SHARE = 1 / 4;
const RANKED_TYPES = ["everything", "phrase", "words", "starts_with"];
const PIN_SCORE = 1e7;

interface Wanted {
  text: string;
  /** Those worth scoring. */
  words: string[];
  field: SearchField;
  isLoose: boolean;
}

export const titleField = (datastore: Datastore): Field | undefined =>
  datastore.fields.find((field) => field.type === "title");

/** The most telling clauses come first, so a long query loses only the least of them. */
export function rankClauses(criteria: Criteria, datastore: Datastore, budget: ClauseBudget): string[] {
  const wanted = wantedText(criteria, datastore);
  const title = titleField(datastore);
  const forTitle = wanted.filter(({ field }) => title && field.fields.includes(title.uid));

  const clauses = title && forTitle.length > 0 ? titleScores(forTitle, criteria, title, datastore.ranking) : [];
  for (const each of wanted) clauses.push(...wordScores(each, datastore));
  for (const each of wanted) clauses.push(...pairScores(each, datastore));
  return clauses.filter(() => budget.spend(1));
}

function wantedText({ tree }: Criteria, datastore: Datastore): Wanted[] {
  const wanted: Wanted[] = [];
  for (const { node, field: uid } of wantedLeaves(tree)) {
    const field = searchFieldOf(datastore, uid);
    if (!hasWord(node.text) || !RANKED_TYPES.includes(field.type)) continue;
    const isLoose = node.type === "loose";
    const words = field.type === "starts_with" ? [] : significant(plainWordsOf(node.text));
    wanted.push({ text: node.text, words: isLoose ? looseUnits(words) : words, field, isLoose });
  }
  return wanted;
}

function titleScores(wanted: Wanted[], criteria: Criteria, title: Field, ranking: Ranking): string[] {
  const clauses: string[] = [];
  const add = (field: string | undefined, text: string, score: number): void => {
    if (field && score > 0) clauses.push(scoring(inField(field, quote(text)), score));
  };
  const addTiers = (text: string, share: number): void => {
    add(title.solr.exact, text, ranking.exact_title * share);
    add(title.solr.variant, text, ranking.title_variant * share);
    add(title.solr.words, text, ranking.title_phrase * share);
  };

  const joined = wanted.map((each) => each.text).join(" ");
  const typed = criteria.tree.type === "field" ? joined : criteria.text.trim().normalize("NFC");
  for (const text of new Set([joined, searchable(typed), criteria.hint ?? joined])) {
    if (hasWord(text)) addTiers(text, 1);
  }
  // Settles a tie between titles that differ only in case or punctuation.
  if (title.solr.variant && /[^a-z\d ]/.test(typed)) add(title.solr.facet, typed, ranking.title_variant);
  if (wanted[0]?.field.type === "everything") {
    clauses.push(...authorAndTitle(criteria.hint ?? joined, title, ranking.author_and_title));
  }

  for (const each of wanted.slice(0, MAX_TITLE_GUESSES)) {
    if (each.isLoose) clauses.push(...citedTitles(each, title));
    else if (wanted.length > 1) addTiers(each.text, PART_SHARE);
  }
  return clauses;
}

/** An author's name and then the start of the title; more if it is the whole title, before or after the name. */
function authorAndTitle(text: string, { solr: { byline } }: Field, score: number): string[] {
  const key = /\S\s+\S/.test(text) ? bylineKey(text) : "";
  if (!byline || !key || score === 0) return [];
  return [
    scoring(inField(byline, `${key}*`), score * 0.4),
    scoring(inField(byline, key + BYLINE_END), score * 0.4),
    scoring(inField(byline, `${BYLINE_MAIN}${key}*`), score * 0.2),
  ];
}

/** In a pasted citation the title stands between punctuation marks. The longer the piece, the surer the sign. */
function citedTitles({ text }: Wanted, { solr: { variant } }: Field): string[] {
  const pieces = new Set([/\.\s/, /[.,;:?!]\s|[[\]]/].flatMap((separator) => text.split(separator)));
  return [...pieces].flatMap((piece) => {
    const words = splitWords(piece).length;
    return variant && words > 0 && piece !== text ? [weighted(inField(variant, quote(piece)), words)] : [];
  });
}

/** For each search field, the Solr fields where finding a word adds to the score. */
const boostsOf = memo(({ searchFields, fields, ranking }: Datastore) => {
  const boostsFor = ({ type, solr, fields: covered }: SearchField): { name: string; weight: number }[] => {
    const places =
      type === "everything" || solr.terms.length > 1 ? fields.filter(({ uid }) => covered.includes(uid)) : [];
    return [
      ...places.map((field) => ({ name: field.solr.stems ?? "", weight: own(ranking.fields, field.uid) ?? 0 })),
      ...solr.phrases
        .filter((name) => !solr.terms.includes(name))
        .map((name) => ({ name, weight: ranking.exact_form })),
    ].filter(({ name, weight }) => name && weight > 0);
  };
  return new Map(searchFields.map((field) => [field, boostsFor(field)]));
});

function wordScores({ words, field }: Wanted, datastore: Datastore): string[] {
  const quoted = [...new Set(words)].map(quote);
  const clauses: string[] = [];
  for (const { name, weight } of boostsOf(datastore).get(field) ?? []) {
    for (const word of quoted) clauses.push(weighted(inField(name, word), weight));
  }
  return clauses;
}

/** Neighbours in the query that are near each other in the record; the slop steps over "of the". */
function pairScores({ words, field }: Wanted, { ranking }: Datastore): string[] {
  const [name] = field.solr.terms;
  if (!name || ranking.word_pairs === 0) return [];
  const pairs = new Set(words.slice(1).map((word, index) => `${words[index]} ${word}`));
  return [...pairs].map((pair) => weighted(`${inField(name, quote(pair))}~2`, ranking.word_pairs));
}

/** "He's Just NOT That Into You" excludes itself. A record whose title is the query, to the letter, is let in. */
export function literalTitleClauses({ text, tree }: Criteria, datastore: Datastore, budget: ClauseBudget): string[] {
  const name = titleField(datastore)?.solr.facet;
  if (
    !name ||
    !text ||
    tree.type === "words" ||
    !descendants(tree).some((node) => node.type === "not") ||
    !budget.spend(1)
  )
    return [];
  return [scoring(inField(name, quote(text.trim().normalize("NFC"))), datastore.ranking.exact_title * 2)];
}

/** Clauses that bring in the records pinned to this query, above all others and in their given order. */
export function pinClauses({ text, tree }: Criteria, datastore: Datastore, budget: ClauseBudget): string[] {
  const ids = Object.keys(datastore.pins).length > 0 && own(datastore.pins, filingKey(text));
  if (!ids || descendants(tree).some((node) => node.type === "not" || node.type === "field")) return [];
  const clauses = ids.map((id, index) =>
    scoring(inField(datastore.solr.idField, quote(id)), PIN_SCORE * (ids.length - index)),
  );
  return clauses.filter(() => budget.spend(1));
}
