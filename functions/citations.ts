import config from "#config";
import { citationsEndpoint } from "../lib/endpoints/citations.ts";
import { lambdaFunction } from "../lib/lambda/function.ts";

export const handler = lambdaFunction(citationsEndpoint, config);
