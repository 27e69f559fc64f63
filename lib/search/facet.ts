import { byUid, type Datastore } from "../config/types.ts";
import { describeFacet } from "../protocol/datastores.ts";
import { notFound, overLimit } from "../protocol/errors.ts";
import { quoted } from "../protocol/messages.ts";
import type { FacetReply } from "../protocol/replies.ts";
import type { FacetRequest } from "../protocol/requests.ts";
import type { Context } from "./context.ts";
import { match } from "./matching.ts";
import { planQuery, unknownSort } from "./plan.ts";
import { readPaging, readQuery } from "./read-query.ts";

const MAX_CONTAINS_LENGTH = 200;

export async function queryFacet(
  request: FacetRequest,
  datastore: Datastore,
  facetUid: string,
  context: Context,
): Promise<FacetReply> {
  const facet = byUid(datastore.facets, facetUid);
  if (!facet)
    throw notFound("no_such_facet", "There is no such facet.", `${datastore.name} has no facet ${quoted(facetUid)}.`);
  const contains = request.contains?.trim().toWellFormed() ?? "";
  if (contains.length > MAX_CONTAINS_LENGTH) {
    throw overLimit('The key "contains" is too long', MAX_CONTAINS_LENGTH, "characters");
  }

  const query = readQuery(request.query ?? {}, context.config);
  const plan = planQuery(query, datastore);
  const sort = request.sort === "count" || request.sort === "index" ? request.sort : undefined;
  const page = { facet, ...readPaging(request, context.config.limits, facet.limit), sort: sort ?? facet.sort };

  const index = context.index(datastore);
  const { results, messages } = await match(plan, index, (criteria) => index.facetValues(criteria, page, contains));
  const described = describeFacet(datastore, facet, results.facet, context);
  return {
    messages: [
      ...query.messages,
      ...plan.messages,
      ...(request.sort && !sort ? [unknownSort(request.sort)] : []),
      ...messages,
    ],
    response: described.values,
    facet: described,
    total_available: results.isPartial ? null : results.facet.total,
  };
}
