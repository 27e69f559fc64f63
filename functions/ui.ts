import config from "#config";
import page from "#page";
import { uiEndpoint } from "../lib/endpoints/ui.ts";
import { createHandler } from "../lib/lambda/handler.ts";

export const handler = createHandler(uiEndpoint(page), config);
