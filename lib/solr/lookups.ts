/** The queries that are not a patron's search. */
import { byUid, type Datastore, type Field } from "../config/types.ts";
import { filingKey, fold } from "../text/normalize.ts";
import { isUnspaced } from "../text/words.ts";
import { allOf, anyOf, escapeTerm, inField, quote, scoring } from "./syntax.ts";

/** A record's own id counts for more than another's alternative id. */
export function idQuery(ids: string[], { solr, fields }: Datastore): string {
  const anyId = anyOf(ids.map(quote));
  const own = scoring(inField(solr.idField, anyId), 2);
  const alternative = byUid(fields, "alt_id")?.solr.facet;
  return alternative ? `${own} ${scoring(inField(alternative, anyId), 1)}` : own;
}

const AT_START_SCORE = 100;

export function completionQuery({ solr: { words: name = "", start } }: Field, words: string[]): string {
  const clauses = words.map((word, index) => {
    const whole = inField(name, quote(word));
    if (index < words.length - 1 || isUnspaced(word)) return whole;
    return anyOf([whole, inField(name, `${escapeTerm(fold(word).replace(/['._]/g, ""))}*`)]);
  });
  const key = filingKey(words.join(" "));
  const atStart = start && key ? scoring(inField(start, `${escapeTerm(key)}*`), AT_START_SCORE) : "";
  return `+${allOf(clauses)} ${atStart}`;
}
