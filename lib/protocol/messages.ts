import { escapeHtml } from "../text/html.ts";
import type { MessageCode } from "./codes.ts";
import type { Message } from "./replies.ts";

/** Both parts are given as plain text. A caller's own words belong in `details`, where they are escaped. */
const message =
  (kind: Message["class"]) =>
  (code: MessageCode, summary: string, details = summary): Message => ({
    class: kind,
    code,
    summary,
    details: `<p>${escapeHtml(details)}</p>`,
  });

export const error = message("error");
export const warning = message("warning");
export const info = message("info");

const MAX_QUOTED = { length: 200, items: 10 };

/** A caller's words in quotes, cut short so that a message stays small whatever was sent. */
export function quoted(...texts: string[]): string {
  const shown = texts
    .slice(0, MAX_QUOTED.items)
    .map((text) =>
      `“${text.length > MAX_QUOTED.length ? `${text.slice(0, MAX_QUOTED.length)}…` : text}”`.toWellFormed(),
    );
  return shown.join(", ") + (texts.length > shown.length ? " and others" : "");
}
