/** What a handler is to those who call it. The package exports these, so they depend on no other package's types. */
import type { RouteName } from "../protocol/routes.ts";

export interface HttpResult {
  statusCode: number;
  headers: Record<string, string>;
  body: string;
  isBase64Encoded?: boolean;
}

/** The part of Lambda's context that is used. */
export interface Invocation {
  awsRequestId?: string;
  getRemainingTimeInMillis?(): number;
}

export type Handler = (event: unknown, context?: Invocation) => Promise<HttpResult>;

export type Handlers = Record<RouteName | "fallback", Handler>;

export type Log = (entry: object) => void;
