import config from "#config";
import { fallbackEndpoint } from "../lib/endpoints/fallback.ts";
import { lambdaFunction } from "../lib/lambda/function.ts";

export const handler = lambdaFunction(fallbackEndpoint, config);
