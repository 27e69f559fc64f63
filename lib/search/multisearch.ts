import { byUid, type Datastore, type Multisearch, membersOf } from "../config/types.ts";
import { describeMultisearch } from "../protocol/datastores.ts";
import { info } from "../protocol/messages.ts";
import type { Message, QueryReply, Suggestion } from "../protocol/replies.ts";
import {
  askEach,
  type Context,
  type Outcome,
  olderIndexMessages,
  PARTIAL_RESULTS,
  successes,
  warnOfFailures,
} from "./context.ts";
import { interleavedPage } from "./interleave.ts";
import { didYouMean, LOOSELY_MATCHED } from "./matching.ts";
import { newRequest, unknownFacets, unknownSort } from "./plan.ts";
import { DatastoreSearch } from "./query.ts";
import { type Query, readQuery, settingsOf } from "./read-query.ts";

export async function queryMultisearch(query: Query, multisearch: Multisearch, context: Context): Promise<QueryReply> {
  const all = membersOf(context.config, multisearch);
  const facets = new Map([...query.facets].filter(([uid]) => all.some((member) => byUid(member.facets, uid))));
  const selected = [...facets].flatMap(([uid, values]) => (values.length > 0 ? [uid] : []));
  const lacking = (member: Datastore): string[] => selected.filter((uid) => !byUid(member.facets, uid));
  const asked = all.filter((member) => lacking(member).length === 0);
  const isKnownSort = all.some((member) => byUid(member.sorts, query.sort));
  const shared: Query = { ...query, facets, sort: isKnownSort ? query.sort : undefined };

  // A first page may come wholly from one member. Where a later one starts depends on the totals, so it waits for them.
  const perMember = settingsOf(query).per_member;
  const first = await searchEach(
    asked,
    { ...shared, start: 0, count: Math.max(1, perMember, query.start === 0 ? query.count : 0) },
    context,
  );
  const { outcomes, response, isPartial } = await interleavedPage(first, query, context);
  const searches = successes(outcomes);
  const failures = warnOfFailures(outcomes);
  const suggestions = await suggestionsFor(searches, shared, context);
  const datastore = describeMultisearch(multisearch, context);

  return {
    messages: [
      ...query.messages,
      ...unknownFacets(query, all),
      ...(query.sort !== undefined && !isKnownSort ? [unknownSort(query.sort)] : []),
      ...all.flatMap((member) =>
        asked.includes(member)
          ? []
          : [info("member_lacks_facet", `${member.name} is left out: it has no facet ${lacking(member).join(", ")}.`)],
      ),
      ...failures,
      ...olderIndexMessages(asked),
      ...(isPartial || searches.some((search) => search.matched.results.isPartial) ? [PARTIAL_RESULTS] : []),
      ...looseMatchMessages(searches),
      ...suggestions.map(didYouMean),
    ],
    response,
    total_available: totalOf(searches),
    datastore,
    new_request: newRequest(query, multisearch.uid, Object.fromEntries(facets), shared.sort ?? datastore.default_sort),
    members: searches.map((search) =>
      search.reply(search.matched.results.records.slice(0, perMember).map(search.present), { ...shared, start: 0 }),
    ),
    ...(suggestions.length > 0 && { suggestions }),
  };
}

type Searched = Outcome<DatastoreSearch>;

const searchEach = (members: Datastore[], query: Query, context: Context): Promise<Searched[]> =>
  askEach(members, context, (member, index) => DatastoreSearch.run(query, member, index, context));

const totalOf = (searches: DatastoreSearch[]): number =>
  searches.reduce((sum, search) => sum + search.matched.results.total, 0);

const hasStrictHits = ({ matched }: DatastoreSearch): boolean => !matched.isLoose && matched.results.total > 0;

function looseMatchMessages(searches: DatastoreSearch[]): Message[] {
  const loose = searches.filter((search) => search.matched.isLoose).map((search) => search.plan.datastore.name);
  if (loose.length === 0) return [];
  return [
    searches.some(hasStrictHits)
      ? info("members_loosened", `Results from ${loose.join(", ")} have only some of these words.`)
      : LOOSELY_MATCHED,
  ];
}

/** The members' best spelling, if none has the query as it stands, with the total that it would give here. */
async function suggestionsFor(searches: DatastoreSearch[], query: Query, context: Context): Promise<Suggestion[]> {
  const offered = searches.flatMap((search) => search.matched.suggestions.slice(0, 1));
  const [best] = offered.sort((a, b) => b.total_available - a.total_available);
  if (!best || searches.some(hasStrictHits)) return [];

  const { tree, text } = readQuery(
    { raw_query: best.raw_query.slice(0, context.config.limits.query_length) },
    context.config,
  );
  const members = searches.map((search) => search.plan.datastore);
  const counted = await searchEach(
    members,
    { ...query, tree, text, start: 0, count: 0, settings: { facets: false } },
    context,
  );
  return [{ raw_query: best.raw_query, total_available: Math.max(totalOf(successes(counted)), best.total_available) }];
}
