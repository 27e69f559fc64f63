import config from "#config";
import { queryEndpoint } from "../lib/endpoints/query.ts";
import { createHandler } from "../lib/lambda/handler.ts";

export const handler = createHandler(queryEndpoint, config);
