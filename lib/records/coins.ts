import { type Citation, invertedName } from "./csl.ts";

/** The OpenURL (Z39.88) string that reference managers look for in a page. */
export function coinsOf(item: Citation): string {
  const isArticle = item.type === "article-journal";
  const isJournal = isArticle || item.type === "periodical";
  const pairs: [string, string | number | undefined][] = [
    ["ctx_ver", "Z39.88-2004"],
    ["rft_val_fmt", `info:ofi/fmt:kev:mtx:${isJournal ? "journal" : "book"}`],
    ["rft.genre", isArticle ? "article" : isJournal ? "journal" : "book"],
    [isArticle ? "rft.atitle" : isJournal ? "rft.jtitle" : "rft.btitle", item.title],
    ["rft.jtitle", isArticle ? item["container-title"] : undefined],
    ...(item.author ?? []).map((name): [string, string] => ["rft.au", invertedName(name)]),
    ["rft.date", item.issued?.["date-parts"][0]?.[0]],
    ["rft.pub", item.publisher],
    ["rft.volume", item.volume],
    ["rft.issue", item.issue],
    ["rft.pages", item.page],
    ["rft.isbn", item.ISBN],
    ["rft.issn", item.ISSN],
    ["rft_id", item.DOI && `info:doi/${item.DOI}`],
  ];
  return new URLSearchParams(
    pairs.flatMap(([key, value]): [string, string][] => (value ? [[key, String(value)]] : [])),
  ).toString();
}
