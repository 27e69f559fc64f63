import config from "#config";
import { facetEndpoint } from "../lib/endpoints/facet.ts";
import { lambdaFunction } from "../lib/lambda/function.ts";

export const handler = lambdaFunction(facetEndpoint, config);
