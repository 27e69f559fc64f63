import type { Facet } from "../config/types.ts";
import type { FacetCounts } from "../protocol/datastores.ts";
import { bucketYears } from "./buckets.ts";
import type { Selection } from "./criteria.ts";
import { ignoresOwnSelection } from "./filters.ts";
import type { SolrFacet, SolrReply } from "./reply.ts";

export interface FacetPage {
  facet: Facet;
  start: number;
  count: number;
  sort: Facet["sort"];
}

/** Prefixed, because Solr puts a `count` of its own beside the facets. */
export const facetKey = (facet: Facet): string => `_${facet.uid}`;

/** One facet in Solr's JSON Facet API. `extra` is merged into a list facet. */
export function facetRequest(
  { facet, start, count, sort }: FacetPage,
  selections: Selection[],
  extra?: object,
): object {
  const domain = ignoresOwnSelection(facet, selections) ? { excludeTags: facet.uid } : undefined;
  if (facet.type === "checkbox") return { type: "query", q: facet.solr, domain };
  if (facet.type === "range") return { type: "terms", field: facet.solr, limit: -1, sort: "index asc", domain };
  return {
    type: "terms",
    field: facet.solr,
    offset: start || undefined,
    // One more than is wanted tells whether there are more.
    limit: count + 1,
    sort: sort === "index" ? "index asc" : undefined,
    refine: true,
    domain,
    ...extra,
  };
}

export interface FacetValues extends FacetCounts {
  /** How many values there are in all, where that is known exactly. */
  total: number | null;
}

export function readFacet(page: FacetPage, reply: SolrReply): FacetValues {
  const { facet, start, count } = page;
  const found = (reply.facets?.[facetKey(facet)] ?? {}) as SolrFacet;
  const buckets = found.buckets ?? [];
  if (facet.type === "checkbox") return pageOf([{ value: "true", count: found.count ?? 0 }], page);
  if (facet.type === "range") {
    const { values, min, max } = bucketYears(buckets, facet.limit);
    return { ...pageOf(page.sort === "count" ? values.toSorted((a, b) => b.count - a.count) : values, page), min, max };
  }

  const hasMore = buckets.length > count;
  const sawTheEnd = !hasMore && (start === 0 || buckets.length > 0);
  // Across shards, numBuckets is an estimate.
  const isSharded = Object.keys(reply["shards.info"] ?? {}).length > 1;
  return {
    values: buckets
      .slice(0, count)
      .map(({ val, count }) => ({ value: String(val), count }))
      .filter(({ value }) => value !== ""),
    hasMore,
    total: sawTheEnd ? start + buckets.length : isSharded ? null : (found.numBuckets ?? 0),
  };
}

export const pageOf = (values: FacetValues["values"], { start, count }: FacetPage): FacetValues => ({
  values: values.slice(start, start + count),
  hasMore: values.length > start + count,
  total: values.length,
});
