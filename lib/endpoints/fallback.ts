import { wrongMethod } from "../lambda/method.ts";
import type { Endpoint } from "../lambda/types.ts";
import { notFound } from "../protocol/errors.ts";
import { matchRoute } from "../protocol/routes.ts";
import { findDatastore } from "../search/context.ts";

/** Takes what no other function does: preflights, wrong methods and unknown paths. */
export const fallbackEndpoint: Endpoint = {
  whenFailed: { response: [], total_available: 0 },
  answer({ path, baseUrl }, { config }) {
    const route = path === undefined ? undefined : matchRoute(path);
    if (!route) throw notFound("There is nothing at this address.", `The list of datastores is at ${baseUrl}/.`);
    if (route.params.datastore !== undefined) findDatastore(config, route.params.datastore);
    throw wrongMethod(route.name);
  },
};
