import { type Datastore, isMultisearch, type Multisearch, membersOf } from "../config/types.ts";
import type { SuggestReply } from "../protocol/replies.ts";
import { filingKey, searchable } from "../text/normalize.ts";
import { isUnspaced, splitWords } from "../text/words.ts";
import { askEach, type Context, PARTIAL_RESULTS, successes, warnOfFailures } from "./context.ts";
import { checkLength } from "./read-query.ts";

const COMPLETED_FIELDS = ["title", "author", "subject"];
const RECORDS_READ = 50;
const MAX_COMPLETIONS = 10;
const MAX_TYPED = { words: 20, length: 200 };

type Completion = SuggestReply["response"][number];

/** Completes titles, authors and subjects from the start of any of their words. */
export async function suggest(
  typed: string,
  datastore: Datastore | Multisearch,
  context: Context,
): Promise<SuggestReply> {
  checkLength(typed.length, context.config.limits);
  const words = splitWords(searchable(typed.slice(0, MAX_TYPED.length))).slice(0, MAX_TYPED.words);
  if (words.length === 0) return { messages: [], response: [] };

  const members = isMultisearch(datastore) ? membersOf(context.config, datastore) : [datastore];
  const outcomes = await askEach(members, context, (member, index) => {
    const fields = member.fields.filter(
      (field) => COMPLETED_FIELDS.includes(field.uid) && field.solr.words && !field.hidden,
    );
    return Promise.all(
      fields.map(async (field) => {
        const sources = [field, ...member.fields.filter(({ uid }) => uid === `vernacular_${field.uid}`)];
        return { field, sources, ...(await index.completing(field, words, sources, RECORDS_READ)) };
      }),
    );
  });

  // Each list's best, then each one's second best, so that no one field or datastore fills the menu.
  const found = successes(outcomes).flat();
  const lists = found.map(({ field, sources, records }) => {
    const values = records.flatMap((record) => sources.flatMap(({ uid }) => record.get(uid) ?? []));
    return completionsAmong(values, words).map((value) => ({ value, field: field.uid }));
  });
  const mixed = lists
    .flatMap((list) => list.map((completion, rank) => ({ completion, rank })))
    .sort((a, b) => a.rank - b.rank);
  const distinct = new Map<string, Completion>();
  for (const { completion } of mixed) {
    if (!distinct.has(completion.value.toLowerCase())) distinct.set(completion.value.toLowerCase(), completion);
  }
  const messages = [...warnOfFailures(outcomes), ...(found.some((each) => each.isPartial) ? [PARTIAL_RESULTS] : [])];
  return { messages, response: [...distinct.values()].slice(0, MAX_COMPLETIONS) };
}

function completionsAmong(values: string[], words: string[]): string[] {
  const typed = filingKey(words.join(" "));
  const counts = new Map<string, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);

  return [...counts]
    .flatMap(([value, count]) => {
      const key = filingKey(value);
      // "L'amour" has the words "lamour" and "amour".
      const spaced = ` ${key} ${filingKey(value.replace(/['’]/g, " "))} ${filingKey(value.replace(/[-.]/g, ""))}`;
      const hasAll = typed.split(" ").every((word) => spaced.includes(isUnspaced(word) ? word : ` ${word}`));
      return hasAll ? [{ value, count, isAtStart: key.startsWith(typed) }] : [];
    })
    .sort((a, b) => Number(b.isAtStart) - Number(a.isAtStart) || b.count - a.count || a.value.length - b.value.length)
    .slice(0, MAX_COMPLETIONS)
    .map(({ value }) => value);
}
