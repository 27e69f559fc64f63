import config from "#config";
import { citationsEndpoint } from "../lib/endpoints/citations.ts";
import { createHandler } from "../lib/lambda/handler.ts";

export const handler = createHandler(citationsEndpoint, config);
