import { setTimeout as sleep } from "node:timers/promises";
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
/** The same in every process, so that those who make a first index at once cannot each make their own. */
export const firstName = (name: string): string => `${name}__refract_first`;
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

const RIVAL = { pollMs: 250, patienceMs: 5 * 60_000 };

/** Solr refuses to create what another process is creating, in words that vary. Then that one's index will do. */
export async function awaitRival(refusal: unknown, isReady: () => Promise<boolean>): Promise<void> {
  const isRace = refusal instanceof SolrError && /already|being created/i.test(refusal.detail);
  for (const deadline = Date.now() + RIVAL.patienceMs; isRace && Date.now() < deadline; await sleep(RIVAL.pollMs)) {
    if (await isReady()) return;
  }
  explainCreation(refusal);
}
