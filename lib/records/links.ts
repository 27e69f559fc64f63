export interface Link {
  url: string;
  label?: string;
}

/** A link is stored as its URL, or as "URL | label". */
export const LABEL_SEPARATOR = " | ";

export function readLink(value: string): Link {
  const at = value.indexOf(LABEL_SEPARATOR);
  return at < 0 ? { url: value } : { url: value.slice(0, at), label: value.slice(at + LABEL_SEPARATOR.length) };
}

/** The URL in a form fit for an href, or nothing if it is malformed or could run a script. */
export function safeHref(url: string): string | undefined {
  if (!/^(?:https?:\/\/|ftp:\/\/|mailto:)/i.test(url) || !URL.canParse(url)) return undefined;
  return /^[!#-&(-;=?-[\]_a-z~]+$/.test(url) ? url : new URL(url).href;
}

export const doiUrl = (doi: string): string =>
  `https://doi.org/${encodeURIComponent(doi.toWellFormed()).replaceAll("%2F", "/")}`;
