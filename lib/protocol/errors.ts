import { error } from "./messages.ts";
import type { Message } from "./replies.ts";

/** A failure that is safe to show: its messages go into the reply as they are. */
export class ApiError extends Error {
  override name = "ApiError";
  readonly status: number;
  readonly messages: Message[];
  readonly headers: Record<string, string> = {};

  constructor(status: number, summary: string, details?: string) {
    super(summary);
    this.status = status;
    this.messages = [error(summary, details)];
  }
}

export const badRequest = (summary: string, details?: string): ApiError => new ApiError(400, summary, details);
export const notFound = (summary: string, details?: string): ApiError => new ApiError(404, summary, details);

export const overLimit = (what: string, limit: number, unit = ""): ApiError =>
  badRequest(`${what}: the limit is ${`${limit} ${unit}`.trim()}.`);
