import config from "#config";
import { suggestEndpoint } from "../lib/endpoints/suggest.ts";
import { createHandler } from "../lib/lambda/handler.ts";

export const handler = createHandler(suggestEndpoint, config);
