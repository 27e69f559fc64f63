import type { Datastore, Field } from "../config/types.ts";
import type { StoredRecord } from "../solr/reply.ts";
import { coinsOf } from "./coins.ts";
import { citationOf } from "./csl.ts";
import { doiUrl, readLink, safeHref } from "./links.ts";

export type FieldValue = { text: string | string[] } | { number: number | number[] } | { object: object };

/** A field's value as replies carry it, or nothing if the record has none. */
export function fieldValue(field: Field, record: StoredRecord, datastore: Datastore): FieldValue | undefined {
  if (field.type === "csl") return { object: citationOf(record) };
  if (field.type === "coins") return { text: coinsOf(citationOf(record)) };
  if (field.type === "access_table") return { object: accessTable(record, datastore) };
  if (field.type === "first_link") {
    const [link] = workingLinks(record, datastore);
    return link && { text: link.href };
  }

  const values = record.get(field.uid);
  if (!values) return undefined;
  if (field.type === "json") return parsed(values[0] ?? "");
  if ((field.type === "year" || field.type === "number") && values.every((value) => /^-?\d+(?:\.\d+)?$/.test(value))) {
    return { number: field.multiple ? values.map(Number) : Number(values[0]) };
  }
  const texts = field.type === "link" ? values.map((value) => readLink(value).url) : values;
  return { text: field.multiple ? texts : texts.join("; ") };
}

function parsed(text: string): FieldValue {
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === "object" && value !== null ? { object: value } : { text };
  } catch {
    return { text };
  }
}

function workingLinks(record: StoredRecord, datastore: Datastore): { href: string; label?: string }[] {
  const valuesOfType = (type: Field["type"]): string[] =>
    datastore.fields.flatMap((field) => (field.type === type && record.get(field.uid)) || []);
  const links = valuesOfType("link").map(readLink);
  const all = links.length > 0 ? links : valuesOfType("doi").map((doi) => readLink(doiUrl(doi)));
  return all.flatMap(({ url, label }) => {
    const href = safeHref(url);
    return href ? [{ href, label }] : [];
  });
}

/** Library Search's table of ways to get an item. It shows a placeholder for ever if there is none. */
function accessTable(record: StoredRecord, datastore: Datastore): object {
  const rows = workingLinks(record, datastore).map(({ href, label }) => [
    { text: "Available online", href, previewEligible: true },
    { text: label ?? new URL(href).hostname },
  ]);
  if (rows.length > 0) return { caption: "Online", type: "electronic", headings: ["Link", "Description"], rows };
  const callNumbers = record.get("call_number")?.join("; ") ?? "None";
  return {
    caption: "In the library",
    type: "physical",
    headings: ["Availability", "Call number"],
    rows: [[{ text: "Ask at the library" }, { text: callNumbers }]],
  };
}
