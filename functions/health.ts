import config from "#config";
import { healthEndpoint } from "../lib/endpoints/health.ts";
import { createHandler } from "../lib/lambda/handler.ts";

export const handler = createHandler(healthEndpoint, config);
