/** Known-item searches and Cranfield, through the public API, beside stock Solr. SEED draws another sample. */

import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cranfieldQuestions, cranfieldRecords, meanNdcg } from "./cranfield.ts";
import { type Engine, refractEngine, stockEngines } from "./engines.ts";
import { argument, type Exported, parseLines, printTable, withBench } from "./harness.ts";
import { knownItemTasks, misses, type Task } from "./known-items.ts";
import { rewordingTasks } from "./rewordings.ts";

const data = argument("npm run bench:relevance -- DATA_DIR   (with marc/*.mrc, books/goodbooks.csv and cranfield/)");

await withBench(async (bench) => {
  const api = await bench.serve();

  async function load(
    name: string,
    datastore: string,
    args: string[],
  ): Promise<{ records: Exported[]; engines: Engine[] }> {
    await bench.refract(["load", datastore, "--replace", ...args]);
    const records = parseLines(await bench.refract(["export", datastore]));
    return {
      records,
      engines: [refractEngine(`${api}/${datastore}`), ...(await stockEngines(bench, `stock_${name}`, records))],
    };
  }

  async function knownItems(name: string, datastore: string, args: string[]): Promise<void> {
    const { records, engines } = await load(name, datastore, args);
    await table(`${name}, ${records.length} records`, knownItemTasks(records, name === "MARC"), engines);
    await table(`${name}, reworded: top three, not loosened`, rewordingTasks(records, name === "MARC"), engines);
  }

  async function table(title: string, measures: Record<string, Task[]>, engines: Engine[]): Promise<void> {
    const rows: string[][] = [];
    for (const [measure, tasks] of Object.entries(measures)) {
      const row = [measure, String(tasks.length)];
      for (const engine of engines) {
        const missed = await misses(engine, tasks);
        if (engine === engines[0]) for (const query of missed) console.error(`missed (${measure}): ${query}`);
        row.push(`${(100 - (100 * missed.length) / tasks.length).toFixed(1)}%`);
      }
      rows.push(row);
    }
    printTable([title, "Searches", ...engines.map((engine) => engine.name)], rows);
  }

  const marcFiles = readdirSync(join(data, "marc")).map((name) => join(data, "marc", name));
  await knownItems("MARC", "catalog", marcFiles);
  const goodbooksColumns = [
    "--map",
    "id=book_id",
    "--map",
    "author=authors",
    "--split",
    "author=,",
    "--map",
    "year=original_publication_year",
  ];
  await knownItems("goodbooks", "website", [join(data, "books/goodbooks.csv"), ...goodbooksColumns]);

  const file = join(bench.home, "cranfield.json");
  writeFileSync(file, JSON.stringify(cranfieldRecords(join(data, "cranfield"))));
  const { engines } = await load("cranfield", "articles", [file]);
  const questions = cranfieldQuestions(join(data, "cranfield"));
  const scores: Awaited<ReturnType<typeof meanNdcg>>[] = [];
  for (const engine of engines) scores.push(await meanNdcg(engine, questions));
  printTable(
    ["Cranfield", "Searches", ...engines.map((engine) => engine.name)],
    (["graded", "binary"] as const).map((gain) => [
      `nDCG@10, ${gain}`,
      questions.length,
      ...scores.map((score) => score[gain].toFixed(4)),
    ]),
  );
});
