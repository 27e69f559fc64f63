import page from "#page";
import type { Config } from "./lib/config/types.ts";
import { allHandlers, type Handlers } from "./lib/endpoints/all.ts";
import type { HandlerOptions } from "./lib/lambda/handler.ts";

export { loadConfig } from "./cli/config-file.ts";
export type { Handler } from "./lib/lambda/handler.ts";
export type * from "./lib/protocol/replies.ts";
export type { FacetRequest, QueryRequest } from "./lib/protocol/requests.ts";
export type { Config, Handlers };

/** A Lambda handler for each route. Solr is found as it is by `refract serve`, or through SSM in AWS. */
export const createHandlers = (config: Config, options?: Pick<HandlerOptions, "log">): Handlers =>
  allHandlers(config, page, options);
