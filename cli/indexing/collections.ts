import { readdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import type { Datastore } from "../../lib/config/types.ts";
import { SolrError } from "../../lib/solr/errors.ts";
import { Failure } from "../errors.ts";
import { packagePath } from "../paths.ts";
import type { SolrAdmin } from "./admin.ts";

/** The name of both the configset and its schema. The number is the index format's version. */
export const CONFIGSET = "refract-1";

/** Time for every node to hear of a new alias, and for searches on the old collection to finish. */
const SETTLE_MS = 2000;
const LOADING_POLL_MS = 500;

/** What differs between standalone Solr and SolrCloud. */
export interface Collections {
  /** The names that can be searched. */
  list(): Promise<string[]>;
  has(name: string): Promise<boolean>;
  /** Makes an empty index that can later take the place of `name`, and gives what it is called meanwhile. */
  stage(name: string): Promise<string>;
  /** Makes `name` mean the staged index, in one step. */
  switchTo(name: string, staged: string): Promise<void>;
  /** Removes every index staged for `name` but the one in use. */
  clearLeftovers(name: string): Promise<void>;
  remove(staged: string): Promise<void>;
}

export const collectionsOf = (admin: SolrAdmin): Collections => (admin.isCloud ? cloud(admin) : standalone(admin));

const stagedName = (name: string): string => `${name}__refract_${Date.now().toString(36)}${process.pid.toString(36)}`;
export const isStaged = (name: string): boolean => name.includes("__refract_");
const isStagedFor = (name: string, other: string): boolean => other.startsWith(`${name}__refract_`);

function standalone(admin: SolrAdmin): Collections {
  const cores = (params: Record<string, string>): Promise<object> => admin.command("/admin/cores", params);
  const status = (): Promise<{ status: object; initFailures: object }> =>
    admin.get("/admin/cores", { action: "STATUS", indexInfo: "false" });
  const list = async (): Promise<string[]> => Object.keys((await status()).status);
  const remove = async (core: string): Promise<void> =>
    void (await cores({ action: "UNLOAD", core, deleteInstanceDir: "true", deleteIndex: "true" }));

  /** A Solr that has just started leaves the cores that it has yet to open out of its list, but owns up when asked. */
  async function has(core: string): Promise<boolean> {
    type Status = {
      status: Record<string, { isLoading?: string; instanceDir?: string }>;
      initFailures: Record<string, string>;
    };
    const { status: found, initFailures } = await admin.get<Status>("/admin/cores", {
      action: "STATUS",
      core,
      indexInfo: "false",
    });
    if (Object.hasOwn(initFailures, core))
      throw new Failure(
        `Solr could not open ${core}: ${initFailures[core]}\nMend that, or remove the core and load it again.`,
      );
    if (!found[core]?.isLoading) return found[core]?.instanceDir !== undefined;
    await sleep(LOADING_POLL_MS);
    return has(core);
  }

  return {
    list,
    has,
    remove,
    async stage(name) {
      const staged = stagedName(name);
      await cores({ action: "CREATE", name: staged, configSet: CONFIGSET }).catch(explainCreation);
      return staged;
    },
    async switchTo(name, staged) {
      if (!(await has(name))) return void (await cores({ action: "RENAME", core: staged, other: name }));
      await cores({ action: "SWAP", core: name, other: staged });
      await remove(staged);
    },
    async clearLeftovers(name) {
      const { status: working, initFailures } = await status();
      for (const core of Object.keys({ ...working, ...initFailures })) if (isStagedFor(name, core)) await remove(core);
    },
  };
}

interface Cluster {
  live_nodes: string[];
  aliases?: Record<string, string>;
  collections: Record<string, { shards: object; replicationFactor?: number | string }>;
}

function cloud(admin: SolrAdmin): Collections {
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

function explainCreation(error: unknown): never {
  if (!(error instanceof SolrError) || !["rejected", "failed"].includes(error.fault)) throw error;
  const mend = /icu/i.test(error.detail)
    ? "Start Solr with SOLR_MODULES=analysis-extras."
    : /configuration|configset/i.test(error.detail)
      ? `Copy ${packagePath("solr/configset")} to configsets/${CONFIGSET}/conf in Solr's home.`
      : "Solr's log has more.";
  throw new Failure(`Solr could not create an index: ${error.detail}\n${mend}`);
}

/** Refract writes only to an index with its own schema. Gives whether there is one yet. */
export async function checkWritable({ uid, solr }: Datastore, admin: SolrAdmin): Promise<boolean> {
  if (!solr.managed)
    throw new Failure(
      `${uid} has "managed: false", so Refract only reads its index. Change it with the tools that built it.`,
    );
  if (!(await collectionsOf(admin).has(solr.collection))) return false;
  const { name } = await admin.get<{ name: string }>(`/${solr.collection}/schema/name`);
  if (name === CONFIGSET) return true;
  throw new Failure(
    `The collection ${solr.collection} has the schema "${name}", not ${CONFIGSET}. Give ${uid} another collection, or "managed: false" to only read it.`,
  );
}

export async function ensureCollection(datastore: Datastore, admin: SolrAdmin): Promise<void> {
  if (await checkWritable(datastore, admin)) return;
  const collections = collectionsOf(admin);
  await collections.switchTo(datastore.solr.collection, await collections.stage(datastore.solr.collection));
}
