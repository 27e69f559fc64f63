import { filingKey } from "./normalize.ts";

const MAX_LENGTH = 80;
/** Closes a key, so that a whole title can be told from the start of a longer one. */
export const BYLINE_END = "_";

/** An author and a title run together, without spaces, so that no way of typing their punctuation matters. */
export const bylineKey = (text: string): string => filingKey(text).replaceAll(" ", "").slice(0, MAX_LENGTH);

/** What a patron may call the author "Twain, Mark", "Mark Twain" or "Geological Survey (U.S.)". */
function namesFor(heading: string): string[] {
  const [, surname, forenames] = /^([^,.(]+), ([^,(\d]+)/.exec(heading) ?? [];
  if (surname) return [surname, `${forenames} ${surname}`];
  const [body = ""] = heading.split(/(?<=\w{3})\. |[,(]/);
  return [body, body.trim().split(" ").at(-1) ?? ""];
}

/** The keys of "twain adventures of huckleberry finn" and of "dune frank herbert". */
export function bylineKeys(authors: string[], titles: string[], mainTitle: string): string[] {
  const keysOf = (texts: string[]): string[] => [...new Set(texts.map(bylineKey))].filter(Boolean);
  const [titleKeys, mainKey] = [keysOf(titles), bylineKey(mainTitle)];
  const keys = keysOf(authors.flatMap(namesFor)).flatMap((name) => [
    ...titleKeys.map((title) => name + title),
    mainKey + name,
  ]);
  return keys.map((key) => key.slice(0, MAX_LENGTH) + BYLINE_END);
}
