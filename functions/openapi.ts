import config from "#config";
import { openapiEndpoint } from "../lib/endpoints/openapi.ts";
import { lambdaFunction } from "../lib/lambda/function.ts";

export const handler = lambdaFunction(openapiEndpoint, config);
