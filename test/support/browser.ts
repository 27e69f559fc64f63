import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import packaged from "@sparticuz/chromium";
import { chromium } from "playwright-core";

/** The Chromium on the PATH, or else the one inside an npm package. */
export async function launchBrowser() {
  const candidates = process.env.PATH.split(delimiter).flatMap((folder) =>
    ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)),
  );
  const executablePath = candidates.find(existsSync) ?? (await packaged.executablePath());
  return chromium.launch({ executablePath, args: ["--disable-quic", "--disable-gpu"] });
}
