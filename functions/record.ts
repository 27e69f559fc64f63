import config from "#config";
import { recordEndpoint } from "../lib/endpoints/record.ts";
import { createHandler } from "../lib/lambda/handler.ts";

export const handler = createHandler(recordEndpoint, config);
