import type { Datastore } from "../../lib/config/types.ts";
import { fixedFilters } from "../../lib/solr/filters.ts";
import { isPartial, type SolrDocument, type SolrReply } from "../../lib/solr/reply.ts";
import { Failure } from "../errors.ts";
import type { SolrAdmin } from "./admin.ts";

const PAGE_SIZE = 500;

/** Every visible document that matches, in order of id, a page at a time. */
export async function* documentPages(
  datastore: Datastore,
  admin: SolrAdmin,
  q: string,
  fl: string,
): AsyncGenerator<SolrDocument[]> {
  const { collection, handler, idField } = datastore.solr;
  const params = { q, fl, fq: fixedFilters(datastore), rows: PAGE_SIZE, sort: `${idField} asc` };
  for (let cursorMark = "*"; ; ) {
    const reply = await admin.select<SolrReply>(collection, { ...params, cursorMark }, handler);
    if (isPartial(reply)) {
      throw new Failure(
        "Solr sent partial results, so some records would be missed. Try again when every shard is up.",
      );
    }
    if (reply.response.docs.length > 0) yield reply.response.docs;
    if (!reply.nextCursorMark || reply.nextCursorMark === cursorMark) return;
    cursorMark = reply.nextCursorMark;
  }
}
