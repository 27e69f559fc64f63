import config from "#config";
import { facetEndpoint } from "../lib/endpoints/facet.ts";
import { createHandler } from "../lib/lambda/handler.ts";

export const handler = createHandler(facetEndpoint, config);
