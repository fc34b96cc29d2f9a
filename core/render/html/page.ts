import { createHash } from "node:crypto";
import { printable } from "../../support/printable.js";
import { BYTE_MAP_SCRIPT, BYTE_MAP_STYLE } from "./byte-map-assets.js";

export interface Page {
  title: string;
  /** Markup, with users' text already passed through `escapeHtml`. */
  body: Iterable<string>;
  style?: string;
  /** Runs after the body. It may call `element(tag, className, text)` and `drawByteMap(map)`. */
  script?: string;
}

const BASE_STYLE = `
:root { color-scheme: light dark; --ink: #1c2330; --soft: #596579; --paper: #fff; --panel: #f4f6f9; --line: #d5dae3;
  --accent: #1f5fd0; --waste: #b42318; --waste-fill: #fde3e0; --tint: 87%; }
@media (prefers-color-scheme: dark) { :root { --ink: #e4e8ef; --soft: #9aa5b8; --paper: #14181f; --panel: #1c222c;
  --line: #333c4b; --accent: #7fb0ff; --waste: #ff9c92; --waste-fill: #4a2320; --tint: 25%; } }
* { box-sizing: border-box; }
body { margin: 0; font: 14px/1.45 system-ui, sans-serif; color: var(--ink); background: var(--paper); }
code, .mono { font-family: ui-monospace, Menlo, Consolas, monospace; font-size: 13px; }
.soft { color: var(--soft); }
`;

const ESCAPES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};

/** Makes users' text safe in an element or in a quoted attribute. */
export function escapeHtml(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => ESCAPES[character] ?? character);
}

/** JSON that cannot end the script element that holds it. */
export function scriptJson(value: unknown): string {
  return JSON.stringify(value).replaceAll("<", "\\u003c");
}

/** Yields a self-contained page piece by piece. Its security policy lets only its own script run, and fetches nothing. */
export function* htmlPage({ title, body, style = "", script = "" }: Page): Generator<string> {
  const code = `"use strict";${BYTE_MAP_SCRIPT}${script}`;
  const digest = createHash("sha256").update(code).digest("base64");
  yield `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${digest}'">
<title>${escapeHtml(title)}</title>
<style>${BASE_STYLE}${BYTE_MAP_STYLE}${style}</style>
</head>
<body>
<noscript>This page draws its byte maps with JavaScript.</noscript>
`;
  yield* body;
  yield `<script>${code}</script>\n</body>\n</html>\n`;
}
