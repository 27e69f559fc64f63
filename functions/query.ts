import config from "#config";
import { queryEndpoint } from "../lib/endpoints/query.ts";
import { lambdaFunction } from "../lib/lambda/function.ts";

export const handler = lambdaFunction(queryEndpoint, config);
