/** Runs a search, and decides what to do when it finds nothing. */
import { loosen } from "../language/loosen.ts";
import { parseQuery } from "../language/parse.ts";
import { type Syntax, wantedLeaves } from "../language/tree.ts";
import { ApiError } from "../protocol/errors.ts";
import { info, quoted } from "../protocol/messages.ts";
import type { Message, Suggestion } from "../protocol/replies.ts";
import type { Criteria } from "../solr/criteria.ts";
import type { Found, SearchIndex } from "../solr/search-index.ts";
import { searchable } from "../text/normalize.ts";
import { splitWords } from "../text/words.ts";
import { PARTIAL_RESULTS } from "./context.ts";
import type { Plan } from "./plan.ts";
import { byLikelihood, type Respelling, respellings } from "./spelling.ts";

export interface Matched<Results> {
  results: Results;
  /** What gave these results: the plan's criteria, or a looser form of them. */
  criteria: Criteria;
  isLoose: boolean;
  suggestions: Suggestion[];
  messages: Message[];
}

const MAX_SUGGESTIONS = 3;
const MIN_CITATION_WORDS = 6;

export const LOOSELY_MATCHED: Message = info(
  "loosened",
  "No record has all of these words.",
  "These results have some of them. The closest matches come first.",
);

export const didYouMean = ({ raw_query }: Suggestion): Message =>
  info("did_you_mean", "Did you mean something else?", `Did you mean ${quoted(raw_query)}?`);

/** A search is still answered when only its suggestions fail. */
function doWithout(error: unknown): never[] {
  if (error instanceof ApiError) return [];
  throw error;
}

/** Spelling is looked into only if `syntax` is given. */
export async function match<Results extends Found>(
  plan: Plan,
  index: SearchIndex,
  run: (criteria: Criteria) => Promise<Results>,
  syntax?: Syntax,
): Promise<Matched<Results>> {
  const { criteria, datastore } = plan;
  const strict = await run(criteria);
  if (strict.total > 0 || strict.isPartial) return matched(strict, criteria, false, []);

  const [spellings, loose] = await Promise.all([
    syntax ? respellings(criteria, datastore, index).catch(doWithout) : [],
    looserCriteria(criteria, index),
  ]);
  const hinted = loose && { ...loose, hint: spellings[0]?.text };
  const [suggestions, results] = await Promise.all([
    syntax ? withHits(spellings, criteria, index, syntax).catch(doWithout) : [],
    hinted && run(hinted),
  ]);
  if (hinted && results && (results.total > 0 || results.isPartial)) return matched(results, hinted, true, suggestions);
  const lastResort =
    syntax && suggestions.length === 0 ? await withoutQuotes(criteria, index, syntax).catch(doWithout) : [];
  return matched(strict, criteria, false, [...suggestions, ...lastResort]);
}

/** Phrases stay binding, so a citation that words its title a little differently is offered again without its quotes. */
async function withoutQuotes(criteria: Criteria, index: SearchIndex, syntax: Syntax): Promise<Suggestion[]> {
  const text = searchable(criteria.text)
    .replace(/"(?:~\d+)?/g, "")
    .trim();
  if (!criteria.text || !wantedLeaves(criteria.tree).some(({ node }) => node.type === "phrase")) return [];
  const plain = { ...criteria, text, tree: parseQuery(text, syntax).tree };
  let { total } = await index.count(plain);
  const loose = total === 0 && splitWords(text).length >= MIN_CITATION_WORDS && (await looserCriteria(plain, index));
  if (loose) ({ total } = await index.count(loose));
  return total > 0 ? [{ raw_query: text, total_available: total }] : [];
}

function matched<Results extends Found>(
  results: Results,
  criteria: Criteria,
  isLoose: boolean,
  suggestions: Suggestion[],
): Matched<Results> {
  const messages = [
    ...(results.isPartial ? [PARTIAL_RESULTS] : []),
    ...(isLoose ? [LOOSELY_MATCHED] : []),
    ...suggestions.slice(0, 1).map(didYouMean),
  ];
  return { results, criteria, isLoose, suggestions, messages };
}

/** Words that match without the filters and exclusions are not loosened, so that neither can ever add results. */
async function looserCriteria(criteria: Criteria, index: SearchIndex): Promise<Criteria | undefined> {
  const loosened = loosen(criteria.tree);
  if (!loosened) return undefined;
  const isNarrowed = loosened.excludes || criteria.selections.length > 0;
  if (isNarrowed && (await index.count({ ...criteria, tree: loosened.wanted, selections: [] })).total > 0) {
    return undefined;
  }
  return { ...criteria, tree: loosened.tree };
}

async function withHits(
  spellings: Respelling[],
  criteria: Criteria,
  index: SearchIndex,
  syntax: Syntax,
): Promise<Suggestion[]> {
  const counted = await Promise.all(
    spellings.map(async (spelling) => {
      const { total } = await index.count({
        ...criteria,
        text: spelling.text,
        tree: parseQuery(spelling.text, syntax).tree,
      });
      return { ...spelling, total };
    }),
  );
  return counted
    .filter(({ total }) => total > 0)
    .sort((a, b) => byLikelihood(a, b) || b.total - a.total)
    .slice(0, MAX_SUGGESTIONS)
    .map(({ text, total }) => ({ raw_query: text, total_available: total }));
}
