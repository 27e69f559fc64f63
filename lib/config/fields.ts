import type { FieldEntry } from "./schema.ts";
import type { Field, FieldType, SolrFields } from "./types.ts";

type Use = keyof SolrFields;

const HEADING: Use[] = ["facet", "words", "stems", "start", "sort"];
const IDENTIFIER: Use[] = ["facet", "identifier"];

/** What each type of field can be used for, besides being shown. Null for those made when a record is sent. */
const USES: Record<FieldType, Use[] | null> = {
  title: [...HEADING, "exact", "variant", "byline"],
  text: HEADING,
  language: ["facet", "words", "stems", "sort"],
  long_text: ["words", "stems"],
  keyword: ["facet", "sort"],
  year: ["facet", "number", "words", "stems"],
  date: ["facet", "number", "sort"],
  isbn: IDENTIFIER,
  issn: IDENTIFIER,
  doi: IDENTIFIER,
  link: ["facet"],
  json: [],
  csl: null,
  coins: null,
  access_table: null,
  first_link: null,
};

export const nameFromUid = (uid: string): string => uid.charAt(0).toUpperCase() + uid.slice(1).replaceAll("_", " ");

export function compileField({ solr, ...entry }: FieldEntry, managed: boolean): Field {
  const field = { ...entry, name: entry.name ?? nameFromUid(entry.uid), type: entry.type ?? "text" };
  const uses = USES[field.type]?.filter((use) => !field.hidden || (use !== "words" && use !== "stems"));
  if (!uses) return { ...field, solr: {} };

  const name = typeof solr === "string" ? solr : field.uid;
  const given = typeof solr === "object" ? solr : undefined;
  return {
    ...field,
    solr: managed
      ? { ...ownSchemaNames(name, uses, field.searched_as), ...given }
      : otherSchemaNames(name, uses, given),
  };
}

/** The names that solr/configset/schema.xml gives meaning to. */
function ownSchemaNames(name: string, uses: Use[], searchedAs: string | undefined): SolrFields {
  if (name === "id") return { stored: name, facet: name, sort: name };
  const nameFor = (use: Use): string => {
    if (use === "facet") return name;
    return `${use === "words" || use === "stems" ? (searchedAs ?? name) : name}__${use}`;
  };
  return {
    stored: uses.includes("facet") ? name : `${name}__stored`,
    ...Object.fromEntries(uses.map((use) => [use, nameFor(use)])),
  };
}

/** One name serves every ordinary use. Given a name for each use, the field has just those. */
function otherSchemaNames(name: string, uses: Use[], given: SolrFields | undefined): SolrFields {
  if (given) return { words: given.stems, stems: given.words, ...given };
  const isNumber = uses.includes("number");
  const ordinary = uses.filter(
    (use) =>
      !["exact", "variant", "byline", "start"].includes(use) && !(isNumber && (use === "words" || use === "stems")),
  );
  return { stored: name, ...Object.fromEntries(ordinary.map((use) => [use, name])) };
}
