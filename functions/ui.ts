import config from "#config";
import page from "#page";
import { uiEndpoint } from "../lib/endpoints/ui.ts";
import { lambdaFunction } from "../lib/lambda/function.ts";

export const handler = lambdaFunction(uiEndpoint(page), config);
