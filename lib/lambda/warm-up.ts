import type { Context as LambdaContext } from "aws-lambda";
import type { HttpResult } from "./contract.ts";
import type { Middleware } from "./types.ts";

/** The first is what serverless.yml schedules; the others are what a bare schedule or the usual plugin sends. */
const SOURCES: unknown[] = ["refract.warmer", "aws.events", "serverless-plugin-warmup"];

/** Answers a scheduled event by doing what makes a first search slow: fetching credentials and connecting. */
export const warmUp = (warm: (context: LambdaContext) => Promise<HttpResult>): Middleware => ({
  before({ event, context }) {
    const { source }: { source?: unknown } = { ...(event as object) };
    return SOURCES.includes(source) ? warm(context) : undefined;
  },
});
