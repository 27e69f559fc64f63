import { filingKey } from "./normalize.ts";

const MAX_LENGTH = 80;
/** Closes a key, so that a whole title can be told from the start of a longer one. */
export const BYLINE_END = "_";
/** Opens the keys of the first author with the title just as it is displayed. */
export const BYLINE_MAIN = "_";

/** An author and a title run together, without spaces, so that no way of typing their punctuation matters. */
export const bylineKey = (text: string): string => filingKey(text).replaceAll(" ", "").slice(0, MAX_LENGTH);

/** What a patron may call the author "Twain, Mark", "Mark Twain" or "Geological Survey (U.S.)". */
function namesFor(heading: string): string[] {
  const [, surname, forenames] = /^([^,.(]+), ([^,(\d]+)/.exec(heading) ?? [];
  if (surname) return [surname, `${forenames} ${surname}`];
  const [body = ""] = heading.split(/(?<=\w{3})\. |[,(]/);
  const words = body.trim().split(" ");
  // A body with subdivisions or a qualifier is known by its first word, and a person by the last.
  return [body, (body === heading ? words.at(-1) : words[0]) ?? ""];
}

/** The keys of "twain adventures of huckleberry finn" and of "dune frank herbert". */
export function bylineKeys(authors: string[], displayed: string, titles: string[], mainTitle: string): string[] {
  const keysOf = (texts: string[]): string[] => [...new Set(texts.map(bylineKey))].filter(Boolean);
  const [titleKeys, mainKey] = [keysOf(titles), bylineKey(mainTitle)];
  const keys = keysOf(authors.flatMap(namesFor)).flatMap((name) => [
    ...titleKeys.map((title) => name + title),
    mainKey + name,
  ]);
  const main = keysOf(namesFor(authors[0] ?? "")).map(
    (name) => BYLINE_MAIN + (name + bylineKey(displayed)).slice(0, MAX_LENGTH),
  );
  return [...main, ...keys.map((key) => key.slice(0, MAX_LENGTH) + BYLINE_END)];
}
