import { readdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { packagePath } from "../paths.ts";
import type { SolrAdmin } from "./admin.ts";
import { CONFIGSET, type Collections, explainCreation, isStaged, isStagedFor, stagedName } from "./staging.ts";

/** Time for every node to hear of a new alias, and for searches on the old collection to finish. */
const SETTLE_MS = 2000;

interface Cluster {
  live_nodes: string[];
  aliases?: Record<string, string>;
  collections: Record<string, { shards: object; replicationFactor?: number | string }>;
}

/** Collections, which are switched by moving an alias. */
export function cloud(admin: SolrAdmin): Collections {
  const collections = (params: Record<string, string>): Promise<object> => admin.command("/admin/collections", params);
  const cluster = async (): Promise<Cluster> =>
    (await admin.get<{ cluster: Cluster }>("/admin/collections", { action: "CLUSTERSTATUS" })).cluster;
  const remove = async (name: string): Promise<void> =>
    void (await collections({ action: "DELETE", name, followAliases: "false" }));

  const list = (): Promise<string[]> =>
    cluster().then(({ aliases, collections: all }) => Object.keys({ ...all, ...aliases }));

  async function uploadConfigset(): Promise<void> {
    const { configSets } = await admin.get<{ configSets: string[] }>("/admin/configs", { action: "LIST" });
    const isInUse = configSets.includes(CONFIGSET) && Object.keys((await cluster()).collections).some(isStaged);
    for (const filePath of isInUse ? [] : readdirSync(packagePath("solr/configset"))) {
      const file = readFileSync(packagePath("solr/configset", filePath));
      await admin.post(
        "/admin/configs",
        { action: "UPLOAD", name: CONFIGSET, filePath, overwrite: "true" },
        file,
        "application/octet-stream",
      );
    }
  }

  return {
    remove,
    list,
    has: async (name) => (await list()).includes(name),
    async create(name) {
      const staged = await this.stage(name);
      await ((await this.has(name))
        ? remove(staged)
        : collections({ action: "CREATEALIAS", name, collections: staged }));
    },
    async stage(name) {
      await uploadConfigset();
      const { aliases, collections: all, live_nodes: nodes } = await cluster();
      const current = all[aliases?.[name] ?? name];
      const staged = stagedName(name);
      await collections({
        action: "CREATE",
        name: staged,
        "collection.configName": CONFIGSET,
        numShards:
          process.env.SOLR_SHARDS || String(current ? Object.keys(current.shards).length : Math.min(nodes.length, 2)),
        replicationFactor: process.env.SOLR_REPLICAS || String(current?.replicationFactor ?? Math.min(nodes.length, 2)),
        waitForFinalState: "true",
      }).catch(explainCreation);
      return staged;
    },
    async switchTo(name, staged) {
      const before = await cluster();
      await collections({ action: "CREATEALIAS", name, collections: staged });
      const old = before.aliases?.[name] ?? name;
      // An alias that someone else made points at a collection that is not ours to delete.
      if (!Object.hasOwn(before.collections, old) || (old !== name && !isStagedFor(name, old))) return;
      await sleep(SETTLE_MS);
      await remove(old);
    },
    async clearLeftovers(name) {
      const { aliases = {}, collections: all } = await cluster();
      const inUse = Object.values(aliases).flatMap((targets) => targets.split(","));
      for (const other of Object.keys(all)) if (isStagedFor(name, other) && !inUse.includes(other)) await remove(other);
    },
  };
}
