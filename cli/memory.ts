import { setFlagsFromString } from "node:v8";

/** V8 sizes its heap by the machine's memory, so on a large one a stream of short-lived records fills 300 MB. */
export function keepHeapSmall(): void {
  setFlagsFromString("--semi-space-growth-factor=1");
  setFlagsFromString("--heap-growing-percent=50");
}
