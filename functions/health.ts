import config from "#config";
import { healthEndpoint } from "../lib/endpoints/health.ts";
import { lambdaFunction } from "../lib/lambda/function.ts";

export const handler = lambdaFunction(healthEndpoint, config);
