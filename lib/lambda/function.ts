import type { Config } from "../config/types.ts";
import { Solr } from "../solr/solr.ts";
import type { Handler } from "./contract.ts";
import { createHandler } from "./handler.ts";
import { keepHeapSmall } from "./heap.ts";
import { connectionsFrom } from "./ssm-connections.ts";
import type { Endpoint } from "./types.ts";

/** A handler that has its process to itself. */
export function lambdaFunction(endpoint: Endpoint, config: Config): Handler {
  const handler = createHandler(endpoint, config, new Solr(config, connectionsFrom(process.env)));
  let calls = 0;
  return (event, context) => {
    // Not at start-up: changing V8's flags voids the compiled code that Node's own modules load from.
    if (++calls === 2) keepHeapSmall();
    return handler(event, context);
  };
}
