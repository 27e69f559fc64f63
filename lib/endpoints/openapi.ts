import { jsonResult } from "../lambda/results.ts";
import type { Endpoint } from "../lambda/types.ts";
import { openApiDocument } from "../protocol/openapi.ts";

export const openapiEndpoint: Endpoint = {
  route: "openapi",
  answer: ({ baseUrl }) => jsonResult(openApiDocument(baseUrl)),
};
