/** Refract, and stock Solr on the same records, behind one interface. */
import { cpSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../cli/paths.ts";
import type { QueryReply } from "../lib/protocol/replies.ts";
import { type Bench, type Exported, postJson } from "./harness.ts";

export interface Answer {
  ids: string[];
  suggestion?: string;
  isLoose?: boolean;
}

export interface Engine {
  name: string;
  search(query: string): Promise<Answer>;
}

export const refractEngine = (datastoreUrl: string): Engine => ({
  name: "Refract",
  async search(query) {
    const reply = await postJson<QueryReply>(datastoreUrl, {
      raw_query: query,
      count: 10,
      settings: { facets: false },
    });
    return {
      ids: reply.response.map((record) => record.uid),
      suggestion: reply.suggestions?.[0]?.raw_query,
      isLoose: reply.messages.some(({ summary }) => summary.startsWith("No record has all")),
    };
  },
});

const STOCK_SETTINGS = {
  "Stock: English, OR": { qf: "all_en", "q.op": "OR" },
  "Stock: English, OR, title boost": { qf: "all_en title_en author_en", tie: "0.5", "q.op": "OR" },
  "Stock: AND, title phrase boost": { qf: "title_txt^3 author_txt^2 all_txt", pf: "title_txt^20", "q.op": "AND" },
};

const NOT_SEARCHED = ["id", "url", "marc_record", "sort_title", "date_added"];

export async function stockEngines({ home, solrUrl }: Bench, core: string, records: Exported[]): Promise<Engine[]> {
  cpSync(packagePath("bench/stock-configset"), join(home, "solr/configsets/stock/conf"), { recursive: true });
  await fetch(`${solrUrl}/admin/cores?action=CREATE&name=${core}&configSet=stock`);
  const documents = records.map((record) => ({
    id: record.id,
    title_txt: record.title,
    author_txt: record.author,
    all_txt: Object.entries(record).flatMap(([field, values]) => (NOT_SEARCHED.includes(field) ? [] : (values ?? []))),
  }));
  await postJson(`${solrUrl}/${core}/update?commit=true`, documents);

  return Object.entries(STOCK_SETTINGS).map(([name, settings]) => ({
    name,
    async search(query) {
      // Stock Solr gets the benefit of a client that escapes its syntax.
      const q = query
        .replace(/[-+&|!(){}[\]^"~*?:\\/$]/g, "\\$&")
        .replace(/\b(AND|OR|NOT)\b/g, (word) => word.toLowerCase());
      const params = { q, defType: "edismax", uf: "-*", rows: 10, fl: "id", ...settings };
      const { response } = await postJson<{ response: { docs: { id: string }[] } }>(`${solrUrl}/${core}/select`, {
        params,
      });
      return { ids: response.docs.map(({ id }) => id) };
    },
  }));
}
