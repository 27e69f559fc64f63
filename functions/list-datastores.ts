import config from "#config";
import { listDatastoresEndpoint } from "../lib/endpoints/list-datastores.ts";
import { createHandler } from "../lib/lambda/handler.ts";

export const handler = createHandler(listDatastoresEndpoint, config);
