import config from "#config";
import { openapiEndpoint } from "../lib/endpoints/openapi.ts";
import { createHandler } from "../lib/lambda/handler.ts";

export const handler = createHandler(openapiEndpoint, config);
