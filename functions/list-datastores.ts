import config from "#config";
import { listDatastoresEndpoint } from "../lib/endpoints/list-datastores.ts";
import { lambdaFunction } from "../lib/lambda/function.ts";

export const handler = lambdaFunction(listDatastoresEndpoint, config);
