import config from "#config";
import { fileEndpoint } from "../lib/endpoints/citations.ts";
import { createHandler } from "../lib/lambda/handler.ts";

export const handler = createHandler(fileEndpoint, config);
