import { SolrError } from "../../lib/solr/errors.ts";
import { Failure } from "../errors.ts";
import { packagePath } from "../paths.ts";

/** The name of both the configset and its schema. The number is the index format's version. */
export const CONFIGSET = "refract-1";

/** What differs between standalone Solr and SolrCloud. */
export interface Collections {
  /** The names that can be searched. */
  list(): Promise<string[]>;
  has(name: string): Promise<boolean>;
  /** Makes an empty index called `name`, unless another process just has. */
  create(name: string): Promise<void>;
  /** Makes an empty index that can later take the place of `name`, and gives what it is called meanwhile. */
  stage(name: string): Promise<string>;
  /** Makes `name` mean the staged index, in one step. */
  switchTo(name: string, staged: string): Promise<void>;
  /** Removes every index staged for `name` but the one in use. */
  clearLeftovers(name: string): Promise<void>;
  remove(staged: string): Promise<void>;
}

export const stagedName = (name: string): string =>
  `${name}__refract_${Date.now().toString(36)}${process.pid.toString(36)}`;
export const isStaged = (name: string): boolean => name.includes("__refract_");
export const isStagedFor = (name: string, other: string): boolean => other.startsWith(`${name}__refract_`);

export function explainCreation(error: unknown): never {
  if (!(error instanceof SolrError) || !["rejected", "failed"].includes(error.fault)) throw error;
  const mend = /icu/i.test(error.detail)
    ? "Start Solr with SOLR_MODULES=analysis-extras."
    : /configuration|configset/i.test(error.detail)
      ? `Copy ${packagePath("solr/configset")} to configsets/${CONFIGSET}/conf in Solr's home.`
      : "Solr's log has more.";
  throw new Failure(`Solr could not create an index: ${error.detail}\n${mend}`);
}
