import { setTimeout as sleep } from "node:timers/promises";
import type { SolrTarget } from "../config/types.ts";
import { type Fault, SolrError } from "./errors.ts";
import { NodePool } from "./nodes.ts";
import { type HttpReply, Transport, TransportError } from "./transport.ts";

export interface Connection {
  /** Comma-separated. */
  urls: string;
  authorization?: string;
}

export type Address = Pick<SolrTarget, "connection" | "url">;

/** Where a Solr's URL and credentials come from. */
export interface ConnectionSource {
  get(address: Address, deadline: number): Connection | Promise<Connection>;
  /** Called when Solr has refused a connection's credentials. Gives newer ones, if there are any. */
  renew(address: Address, refused: Connection, deadline: number): Promise<Connection | undefined>;
}

export interface SolrRequest {
  path: string;
  body?: string | Buffer;
  contentType?: string;
  /** Set for a request that must not be acted on twice. */
  once?: boolean;
}

export interface Answer<Json> {
  json: Json;
  size: number;
}

/** A Retry-After longer than this is passed on to the caller rather than waited out. */
const MAX_WAIT_MS = 1000;
const BRIEF_WAIT_MS = 50;

const FAULT_BY_STATUS: Readonly<Record<number, Fault>> = {
  400: "rejected",
  401: "unauthorized",
  403: "unauthorized",
  404: "missing",
  405: "missing",
  429: "busy",
  503: "busy",
};

/** Sends requests to Solr: each node at most once, then one last try, all before the deadline. */
export class SolrClient {
  readonly #connections: ConnectionSource;
  readonly #transport = new Transport();
  readonly #pools = new Map<string, NodePool>();

  constructor(connections: ConnectionSource) {
    this.#connections = connections;
  }

  async send<Json extends object>(address: Address, request: SolrRequest, deadline: number): Promise<Answer<Json>> {
    const connection = await this.#connections.get(address, deadline);
    try {
      return await this.#tryNodes(connection, request, deadline);
    } catch (error) {
      if (!(error instanceof SolrError) || error.fault !== "unauthorized") throw error;
      const renewed = await this.#connections.renew(address, connection, deadline);
      if (!renewed) throw error;
      return this.#tryNodes(renewed, request, deadline);
    }
  }

  async #tryNodes<Json extends object>(
    connection: Connection,
    request: SolrRequest,
    deadline: number,
  ): Promise<Answer<Json>> {
    const pool = this.#pools.get(connection.urls) ?? new NodePool(connection.urls);
    this.#pools.set(connection.urls, pool);
    const untried = pool.next();
    let hasLastTry = true;

    for (let node = untried.shift(); node; node = untried.shift()) {
      // A node that hangs must leave time for the next.
      const timeoutMs = (deadline - Date.now()) / (untried.length > 0 && !request.once ? 2 : 1);
      if (timeoutMs <= 0) break;
      const outcome = await this.#attempt<Json>(node, connection, request, timeoutMs);
      if ("json" in outcome) return outcome;

      if (isFinal(outcome, request)) throw outcome.error;
      if (showsNodeIsIll(outcome)) pool.rest(node);
      if (untried.length > 0) continue;

      if (!hasLastTry || !mayPassSoon(outcome, deadline)) throw outcome.error;
      hasLastTry = false;
      if (outcome.waitMs > 0) await sleep(outcome.waitMs);
      untried.push(node);
    }
    throw new SolrError("timeout");
  }

  async #attempt<Json extends object>(
    url: URL,
    { authorization }: Connection,
    { path, body, contentType }: SolrRequest,
    timeoutMs: number,
  ): Promise<Answer<Json> | Failure> {
    const headers = { ...(contentType && { "content-type": contentType }), ...(authorization && { authorization }) };
    try {
      return readReply(await this.#transport.send({ url, path, headers, body, timeoutMs }), url);
    } catch (error) {
      if (!(error instanceof TransportError)) throw error;
      const fault = error.kind === "timeout" ? "timeout" : error.kind === "refused" ? "unreachable" : "garbled";
      return { error: new SolrError(fault, nodeName(url), error.message), kind: error.kind, waitMs: 0 };
    }
  }
}

interface Failure {
  error: SolrError;
  kind?: TransportError["kind"];
  waitMs: number;
}

/** Another node would say the same, or trying again could act twice. */
const isFinal = ({ error: { fault }, kind }: Failure, { once }: SolrRequest): boolean =>
  fault === "rejected" || fault === "unauthorized" || (once === true && kind !== "refused");

const showsNodeIsIll = ({ error: { fault } }: Failure): boolean =>
  fault === "unreachable" || fault === "busy" || fault === "timeout";

const mayPassSoon = ({ error: { fault }, waitMs }: Failure, deadline: number): boolean =>
  (fault === "busy" || fault === "garbled") && waitMs <= Math.min(MAX_WAIT_MS, (deadline - Date.now()) / 2);

const nodeName = (url: URL): string => url.origin + url.pathname;

function readReply<Json extends object>({ status, text, retryAfter }: HttpReply, url: URL): Answer<Json> | Failure {
  const json = parseObject(text);
  if (status === 200 && json && !json.error) return { json: json as Json, size: text.length };

  const fault = status === 200 && !json ? "garbled" : (FAULT_BY_STATUS[status] ?? "failed");
  const error = new SolrError(fault, nodeName(url), json?.error?.msg ?? `HTTP ${status}`);
  const seconds =
    retryAfter === undefined
      ? Number.NaN
      : /^\d+$/.test(retryAfter)
        ? Number(retryAfter)
        : (Date.parse(retryAfter) - Date.now()) / 1000;
  if (fault !== "busy") return { error, waitMs: 0 };
  if (seconds > 0) error.headers["retry-after"] = String(Math.ceil(seconds));
  return { error, waitMs: seconds > 0 ? seconds * 1000 : BRIEF_WAIT_MS };
}

/** Solr's 401s and 404s come as HTML, as does whatever a proxy in front of it says. */
function parseObject(text: string): { error?: { msg?: string } } | undefined {
  try {
    const json: unknown = JSON.parse(text);
    return typeof json === "object" && json !== null ? json : undefined;
  } catch {
    return undefined;
  }
}
