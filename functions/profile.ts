import config from "#config";
import { profileEndpoint } from "../lib/endpoints/profile.ts";
import { lambdaFunction } from "../lib/lambda/function.ts";

export const handler = lambdaFunction(profileEndpoint, config);
