import config from "#config";
import { profileEndpoint } from "../lib/endpoints/profile.ts";
import { createHandler } from "../lib/lambda/handler.ts";

export const handler = createHandler(profileEndpoint, config);
