import type { Config, Datastore } from "../config/types.ts";
import { ReplyCache } from "./cache.ts";
import { type Answer, type ConnectionSource, SolrClient } from "./client.ts";
import { SolrError } from "./errors.ts";
import type { SolrReply } from "./reply.ts";
import { encodeParams, type Params } from "./request.ts";
import { SearchIndex } from "./search-index.ts";

/** What a request has cost Solr, and how Solr has failed it, for the log. */
export interface Usage {
  requests: number;
  faults: unknown[];
}

export const FORM = "application/x-www-form-urlencoded; charset=utf-8";

const ON_SHARDS: Params = {
  "shards.tolerant": true,
  // Replicas score a little differently, so all pages of a search should come from the same ones.
  "shards.preference": "replica.base:stable",
};

/** Solr is told to stop a little before we stop waiting, so that it sends what it has found. */
const SOLR_SHARE_OF_TIME = 0.9;

/** The connections and the cache that outlive a request. */
export class Solr {
  readonly #client: SolrClient;
  readonly #cache: ReplyCache;

  constructor(config: Config, connections: ConnectionSource) {
    this.#client = new SolrClient(connections);
    this.#cache = new ReplyCache(config.cacheSeconds);
  }

  index(datastore: Datastore, deadline: number, usage: Usage): SearchIndex {
    const { solr } = datastore;
    const path = `/${solr.collection}/${solr.handler}`;

    const fetch = async (form: string): Promise<Answer<SolrReply>> => {
      const body = `${form}&timeAllowed=${Math.max(1, Math.floor((deadline - Date.now()) * SOLR_SHARE_OF_TIME))}`;
      usage.requests += 1;
      const answer = await this.#client.send<Partial<SolrReply>>(solr, { path, body, contentType: FORM }, deadline);
      const { response } = answer.json;
      if (typeof response?.numFound !== "number" || !Array.isArray(response.docs)) throw new SolrError("garbled");
      return answer as Answer<SolrReply>;
    };

    return new SearchIndex(datastore, async (params) => {
      const body = encodeParams({ ...params, ...ON_SHARDS });
      try {
        return await this.#cache.get(`${datastore.uid} ${body}`, deadline, () => fetch(body));
      } catch (error) {
        usage.faults.push(error);
        throw error;
      }
    });
  }
}
