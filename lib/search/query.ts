import type { Datastore } from "../config/types.ts";
import { memo } from "../memo.ts";
import { describeDatastore } from "../protocol/datastores.ts";
import type { Member, QueryReply, SearchRecord } from "../protocol/replies.ts";
import { highlighterFor } from "../records/highlight.ts";
import { fieldsToFetch, presentRecord } from "../records/record.ts";
import type { Criteria } from "../solr/criteria.ts";
import type { FacetPage } from "../solr/facets.ts";
import type { StoredRecord } from "../solr/reply.ts";
import type { Results, SearchIndex } from "../solr/search-index.ts";
import type { Context } from "./context.ts";
import { type Matched, match } from "./matching.ts";
import { newRequestFor, type Plan, planQuery } from "./plan.ts";
import { type Query, settingsOf, syntaxOf } from "./read-query.ts";

export async function queryDatastore(query: Query, datastore: Datastore, context: Context): Promise<QueryReply> {
  const search = await DatastoreSearch.run(query, datastore, context.index(datastore), context);
  const { results, suggestions } = search.matched;
  const reply = search.reply(results.records.map((record, index) => search.present(record, query.start + index)));
  return { ...reply, messages: [...query.messages, ...reply.messages], ...(suggestions.length > 0 && { suggestions }) };
}

/** The first page of each facet's values. */
export const firstFacetPages = (datastore: Datastore, size: "limit" | "listLimit"): FacetPage[] =>
  datastore.facets.map((facet) => ({
    facet,
    start: 0,
    count: facet.type === "range" ? facet.limit : facet[size],
    sort: facet.sort,
  }));

const queryFacetPages = memo((datastore: Datastore) => firstFacetPages(datastore, "limit"));
const resultFields = memo((datastore: Datastore) => fieldsToFetch(datastore, !datastore.partial));

const fetchPage = (
  plan: Plan,
  index: SearchIndex,
  criteria: Criteria,
  start: number,
  count: number,
  facets: FacetPage[],
): Promise<Results> =>
  index.search({
    criteria,
    start,
    count,
    sort: plan.sort,
    fields: resultFields(plan.datastore),
    facets,
  });

/** One datastore's answer to a query, alone or as a member of a multisearch. */
export class DatastoreSearch {
  readonly plan: Plan;
  readonly matched: Matched<Results>;
  readonly present: (record: StoredRecord, position: number) => SearchRecord;
  readonly #query: Query;
  readonly #context: Context;

  static async run(query: Query, datastore: Datastore, index: SearchIndex, context: Context): Promise<DatastoreSearch> {
    const plan = planQuery(query, datastore);
    const facets = settingsOf(query).facets ? queryFacetPages(datastore) : [];
    const run = (criteria: Criteria): Promise<Results> =>
      fetchPage(plan, index, criteria, query.start, query.count, facets);
    return new DatastoreSearch(query, plan, await match(plan, index, run, syntaxOf(context.config)), context);
  }

  private constructor(query: Query, plan: Plan, matched: Matched<Results>, context: Context) {
    this.plan = plan;
    this.matched = matched;
    this.#query = query;
    this.#context = context;

    const { datastore } = plan;
    const highlight = settingsOf(query).highlight ? highlighterFor(matched.criteria.tree, datastore) : undefined;
    const presentation = { datastore, site: context, complete: !datastore.partial };
    this.present = (record, position) =>
      presentRecord(record, position, { ...presentation, highlight: highlight?.(record) });
  }

  /** Another page of the same matches. */
  page(index: SearchIndex, start: number, count: number): Promise<Results> {
    return fetchPage(this.plan, index, this.matched.criteria, start, count, []);
  }

  reply(response: SearchRecord[], query = this.#query): Member {
    const { results, messages } = this.matched;
    return {
      messages: [...this.plan.messages, ...messages],
      response,
      total_available: results.total,
      datastore: describeDatastore(this.plan.datastore, results.facets, this.#context),
      new_request: newRequestFor(query, this.plan),
    };
  }
}
