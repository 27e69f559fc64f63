import config from "#config";
import { suggestEndpoint } from "../lib/endpoints/suggest.ts";
import { lambdaFunction } from "../lib/lambda/function.ts";

export const handler = lambdaFunction(suggestEndpoint, config);
