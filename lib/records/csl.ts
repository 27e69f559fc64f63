import type { CslItem } from "../protocol/replies.ts";
import type { StoredRecord } from "../solr/reply.ts";
import { readLink, safeHref } from "./links.ts";

export interface CslName {
  family?: string;
  given?: string;
  literal?: string;
}

export interface Citation extends CslItem {
  author?: CslName[];
  issued?: { "date-parts": number[][] };
  "container-title"?: string;
  "collection-title"?: string;
  publisher?: string;
  "publisher-place"?: string;
  edition?: string;
  volume?: string;
  issue?: string;
  page?: string;
  ISBN?: string;
  ISSN?: string;
  DOI?: string;
  URL?: string;
  abstract?: string;
  language?: string;
}

/** The first pattern that one of the record's formats matches gives its type. */
const TYPES: [format: RegExp, type: string][] = [
  [/thesis|dissertation/i, "thesis"],
  [/conference paper/i, "paper-conference"],
  [/article/i, "article-journal"],
  [/map/i, "map"],
  [/video|film/i, "motion_picture"],
  [/score/i, "musical_score"],
  [/recording|audio/i, "song"],
  [/database|dataset/i, "dataset"],
  [/software/i, "software"],
  [/journal|serial|newspaper|magazine/i, "periodical"],
  [/web/i, "webpage"],
  [/archival|manuscript/i, "manuscript"],
  [/book/i, "book"],
];

/** A record as a CSL-JSON item, read from the fields with the standard uids. */
export function citationOf(record: StoredRecord): Citation {
  const first = (uid: string): string | undefined => record.get(uid)?.[0];
  const formats = record.get("format")?.join(" ") ?? "";
  const isArticle = record.has("journal") || (record.has("doi") && !record.has("isbn"));
  const year = Number(first("year"));
  return {
    id: first("id") ?? "",
    type: TYPES.find(([format]) => format.test(formats))?.[1] ?? (isArticle ? "article-journal" : "book"),
    title: first("title") ?? "",
    author: record.get("author")?.map(nameOf),
    issued: Number.isInteger(year) ? { "date-parts": [[year]] } : undefined,
    "container-title": first("journal"),
    "collection-title": first("series"),
    publisher: first("publisher"),
    "publisher-place": first("place"),
    edition: first("edition"),
    volume: first("volume"),
    issue: first("issue"),
    page: first("pages"),
    ISBN: first("isbn"),
    ISSN: first("issn"),
    DOI: first("doi"),
    URL: record
      .get("url")
      ?.map((value) => safeHref(readLink(value).url))
      .find(Boolean),
    abstract: first("abstract"),
    language: first("language"),
  };
}

const ORGANISATION =
  /\w{3}\. \w|\b(?:of|for|and|the|States|Association|Bureau|Center|Centre|College|Commission|Committee|Company|Council|Department|Foundation|Group|Inc|Institute|Library|Ltd|Museum|Office|Organization|Press|Service|Society|Survey|University)\b/;

/** Splits a person's name. Anything in doubt stays whole, which every style prints as it is. */
function nameOf(heading: string): CslName {
  const name = heading.replace(/\s*\([^()]*\)/g, "").replace(/, [^,]*\d.*$/, "");
  if (ORGANISATION.test(name)) return { literal: heading };
  const [, family, given] = /^([^,]+), ([^,]+)/.exec(name) ?? [];
  if (family) return { family, given };
  const [, forenames, surname] =
    /^((?:\p{Lu}[\p{L}.'-]* ){1,3})((?:(?:van|von|de|der|da|di|la|le) )*\p{Lu}[\p{L}'-]+)$/u.exec(name) ?? [];
  return surname ? { family: surname, given: forenames?.trim() } : { literal: heading };
}

export const invertedName = ({ family, given, literal }: CslName): string => literal ?? `${family}, ${given}`;
