import { rmSync } from "node:fs";

export default async function tearDown() {
  await globalThis.solr.stop();
  rmSync(process.env.TEST_HOME, { recursive: true, force: true });
}
