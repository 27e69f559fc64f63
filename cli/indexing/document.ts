import type { Datastore, Field } from "../../lib/config/types.ts";
import type { StoredRecord } from "../../lib/solr/reply.ts";
import { bylineKeys } from "../../lib/text/byline.ts";
import { withoutArticle } from "../../lib/text/english.ts";
import { filingKey, searchable } from "../../lib/text/normalize.ts";

export type SolrInput = Record<string, string | number | string[]>;

/** Where a subtitle, a series or an alternative title begins. */
const SUBTITLE = /\s*:\s|\s[/=;(]|;\s|\s-{1,2}\s|[—–]|,? or,\s/;

const BYLINE_AUTHORS = 2;

/** A record with the extra forms that the schema searches, sorts and facets on. */
export function solrDocument(record: StoredRecord, datastore: Datastore): SolrInput {
  const document: SolrInput = {};
  const add = (name: string | undefined, values: string[]): void => {
    if (!name || values.length === 0) return;
    const earlier = Object.hasOwn(document, name) ? document[name] : undefined;
    document[name] = Array.isArray(earlier) ? [...earlier, ...values] : values;
  };

  for (const field of datastore.fields) {
    const values = record.get(field.uid);
    const [first] = values ?? [];
    if (!values || first === undefined) continue;
    const { stored, words, identifier, start, sort, number, exact, variant, byline } = field.solr;
    if (field.uid === "id") {
      document.id = first;
      continue;
    }

    add(stored, values);
    add(identifier, values);
    const texts = words ? values.map(searchable) : [];
    add(words, texts);
    add(exact, texts);

    const filingForms =
      field.type === "title"
        ? [
            ...(record.get("sort_title") ?? []),
            ...values,
            ...values.map(withoutArticle),
            ...(record.get("vernacular_title") ?? []),
          ]
        : values;
    const keys = start || sort ? filingForms.map((value) => (field.type === "date" ? value : filingKey(value))) : [];
    add(start, [...new Set(keys)].filter(Boolean));
    if (sort && keys[0]) document[sort] = keys[0];
    if (variant) {
      add(variant, withMainTitles([...filingForms, ...otherTitles(record, field, datastore)]).map(searchable));
    }
    if (byline) {
      add(
        byline,
        bylineKeys(
          record.get("author")?.slice(0, BYLINE_AUTHORS) ?? [],
          first,
          withMainTitles(filingForms),
          mainTitle(first),
        ),
      );
    }

    const year = number && (field.type === "date" ? /^\d{4}/ : /^-?\d{1,4}$/).exec(first)?.[0];
    if (number && Number(year) && year !== "9999") document[number] = Number(year);
  }
  return document;
}

const otherTitles = (record: StoredRecord, title: Field, datastore: Datastore): string[] =>
  datastore.fields.flatMap((field) => (field.searched_as === title.uid && record.get(field.uid)) || []);

const mainTitle = (title: string): string => title.split(SUBTITLE, 1)[0] || title;

/** What a patron may take for the whole title. */
const withMainTitles = (titles: string[]): string[] => [...new Set([...titles, ...titles.map(mainTitle)])];
