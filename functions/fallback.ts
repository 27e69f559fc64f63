import config from "#config";
import { fallbackEndpoint } from "../lib/endpoints/fallback.ts";
import { createHandler } from "../lib/lambda/handler.ts";

export const handler = createHandler(fallbackEndpoint, config);
