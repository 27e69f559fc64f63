import { createHash } from "node:crypto";
import { result } from "../lambda/results.ts";
import type { Endpoint } from "../lambda/types.ts";
import { notFound } from "../protocol/errors.ts";
import { escapeHtml } from "../text/html.ts";

export interface Page {
  script: string;
  style: string;
}

const ICON = encodeURIComponent(
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><path d="M8 1l7 13H1z" fill="#1d5c7a"/></svg>',
);

const hash = (source: string): string => `'sha256-${createHash("sha256").update(source).digest("base64")}'`;

/** The page is one document, whose policy lets only its own script and style run, and only the API be called. */
export function uiEndpoint({ script, style }: Page): Endpoint {
  const inline = `script-src ${hash(script)}; style-src ${hash(style)}`;
  return {
    route: "ui",
    answer({ baseUrl }, { config }) {
      if (!config.ui) throw notFound("ui_off", "The search page is switched off.");
      const api = config.baseUrl ? ` ${new URL(baseUrl).origin}` : "";
      const html = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(config.name)}</title>
<link rel="icon" href="data:image/svg+xml,${ICON}">
<style>${style}</style>
</head>
<body>
<div id="app" data-api="${escapeHtml(baseUrl)}"></div>
<noscript>This search page needs JavaScript.</noscript>
<script type="module">${script}</script>
</body>
</html>`;
      return result("text/html; charset=utf-8", html, 200, {
        "content-security-policy": `default-src 'none'; ${inline}; connect-src 'self'${api}; img-src data:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'`,
        // The address holds the patron's query.
        "referrer-policy": "no-referrer",
      });
    },
  };
}
