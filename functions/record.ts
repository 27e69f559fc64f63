import config from "#config";
import { recordEndpoint } from "../lib/endpoints/record.ts";
import { lambdaFunction } from "../lib/lambda/function.ts";

export const handler = lambdaFunction(recordEndpoint, config);
