import { isMultisearch, plainDatastores } from "../config/types.ts";
import { ALL } from "../language/tree.ts";
import { describeDatastore, describeMultisearch } from "../protocol/datastores.ts";
import { warning } from "../protocol/messages.ts";
import type { ListReply } from "../protocol/replies.ts";
import { askEach, type Context, PARTIAL_RESULTS } from "./context.ts";
import { firstFacetPages } from "./query.ts";

/** Library Search reads these at start-up. */
const LIBRARY_SEARCH_KEYS = { default_institution: "All libraries", affiliation: "aa" };

/** Answers even when Solr does not: a front end can then still draw itself, only without facet values. */
export async function listDatastores(context: Context): Promise<ListReply> {
  const { config } = context;
  const outcomes = await askEach(plainDatastores(config), context, (datastore, index) =>
    index.search({
      criteria: { tree: ALL, text: "", constraints: [], selections: [] },
      start: 0,
      count: 0,
      sort: datastore.sorts[0],
      fields: [],
      facets: firstFacetPages(datastore, "listLimit"),
    }),
  );
  const results = new Map(
    outcomes.flatMap((outcome) => ("value" in outcome ? [[outcome.datastore, outcome.value] as const] : [])),
  );
  const failed = outcomes.filter((outcome) => "error" in outcome);
  const names = failed.map(({ datastore }) => datastore.name).join(", ");

  return {
    messages: [
      ...(failed[0]
        ? [warning("facet_values_missing", `Facet values are missing for ${names}.`, failed[0].error.message)]
        : []),
      ...([...results.values()].some((each) => each.isPartial) ? [PARTIAL_RESULTS] : []),
    ],
    response: config.datastores.map((datastore) =>
      isMultisearch(datastore)
        ? describeMultisearch(datastore, context)
        : describeDatastore(datastore, results.get(datastore)?.facets ?? new Map(), context),
    ),
    ...(config.librarySearch && LIBRARY_SEARCH_KEYS),
  };
}
