import type { Datastore } from "../../lib/config/types.ts";
import { Failure } from "../errors.ts";
import type { SolrAdmin } from "./admin.ts";
import { cloud } from "./cloud.ts";
import { CONFIGSET, type Collections } from "./staging.ts";
import { standalone } from "./standalone.ts";

export const collectionsOf = (admin: SolrAdmin): Collections => (admin.isCloud ? cloud(admin) : standalone(admin));

/** Refract writes only to an index with its own schema. Gives whether there is one yet. */
export async function checkWritable({ uid, solr }: Datastore, admin: SolrAdmin): Promise<boolean> {
  if (!solr.managed) {
    throw new Failure(
      `${uid} has "managed: false", so Refract only reads its index. Change it with the tools that built it.`,
    );
  }
  if (!(await collectionsOf(admin).has(solr.collection))) return false;
  const { name } = await admin.get<{ name: string }>(`/${solr.collection}/schema/name`);
  if (name === CONFIGSET) return true;
  throw new Failure(
    `The collection ${solr.collection} has the schema "${name}", not ${CONFIGSET}. Give ${uid} another collection, or "managed: false" to only read it.`,
  );
}

export async function ensureCollection(datastore: Datastore, admin: SolrAdmin): Promise<void> {
  if (!(await checkWritable(datastore, admin))) await collectionsOf(admin).create(datastore.solr.collection);
}
