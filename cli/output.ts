import { once } from "node:events";

/** Writes to standard output. Gives a promise, to be awaited, when the reader is falling behind. */
export const print = (text: string): Promise<unknown> | undefined =>
  process.stdout.write(text) ? undefined : once(process.stdout, "drain");
