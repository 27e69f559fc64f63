import type { HttpResult } from "../lambda/contract.ts";
import { result } from "../lambda/results.ts";
import type { Endpoint } from "../lambda/types.ts";
import { badRequest } from "../protocol/errors.ts";
import { fileRequestSchema, validate } from "../protocol/requests.ts";
import type { Citation } from "../records/csl.ts";
import { risOf } from "../records/ris.ts";
import { findPlainDatastore } from "../search/context.ts";
import { getCitations } from "../search/record.ts";

const risFile = (citations: Citation[]): HttpResult =>
  result("application/x-research-info-systems; charset=utf-8", citations.map(risOf).join(""), 200, {
    "content-disposition": 'attachment; filename="citations.ris"',
  });

export const citationsEndpoint: Endpoint = {
  route: "citations",
  async answer({ params, query }, context) {
    const datastore = findPlainDatastore(context.config, params.datastore);
    const format = query.get("format") ?? "csl";
    if (format !== "csl" && format !== "ris")
      throw badRequest("bad_request", 'The parameter "format" must be csl or ris.');
    if (!query.has("id"))
      throw badRequest("bad_request", 'The parameter "id" is missing.', "Name each record, as in ?id=a&id=b.");

    const citations = await getCitations(query.getAll("id"), datastore, context);
    return format === "ris"
      ? risFile(citations)
      : result("application/vnd.citationstyles.csl+json; charset=utf-8", JSON.stringify(citations));
  },
};

export const fileEndpoint: Endpoint = {
  route: "file",
  async answer({ json }, context) {
    const lists = Object.entries(validate(fileRequestSchema, json?.value)).flatMap(([uid, list]) =>
      typeof list === "object" && list?.records.length
        ? [{ datastore: findPlainDatastore(context.config, uid), ids: list.records }]
        : [],
    );
    const citations = await Promise.all(lists.map(({ datastore, ids }) => getCitations(ids, datastore, context)));
    return risFile(citations.flat());
  },
};
