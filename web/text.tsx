/** The page never inserts HTML. What the API marks up is taken apart and drawn as text. */
import type { JSX } from "preact";
import type { SearchRecord } from "../lib/protocol/replies.ts";

const ENTITIES: Readonly<Record<string, string>> = {
  "&amp;": "&",
  "&lt;": "<",
  "&gt;": ">",
  "&quot;": '"',
  "&#39;": "'",
};

const unescaped = (html: string): string =>
  html.replace(/&(?:amp|lt|gt|quot|#39);/g, (entity) => ENTITIES[entity] ?? entity);

export const textOf = (html: string): string => unescaped(html.replace(/<[^>]*>/g, ""));

export function Marked({ html }: { html: string }): JSX.Element {
  return (
    <>
      {html
        .split(/<\/?mark>/)
        .map((part, index) => (index % 2 ? <mark key={index}>{unescaped(part)}</mark> : unescaped(part)))}
    </>
  );
}

export function Name({ record, index = 0 }: { record: SearchRecord; index?: number }): JSX.Element {
  const name = record.names[index] ?? "";
  return <bdi>{record.names_have_html ? <Marked html={name} /> : name}</bdi>;
}

export const number = (count: number): string => count.toLocaleString("en");

export const results = (count: number): string => `${number(count)} ${count === 1 ? "result" : "results"}`;
