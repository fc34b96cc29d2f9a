import { isRecord } from "../layout/model.js";
import { wastedBits } from "../layout/padding.js";
import type { Listing, NamedType } from "../layout/selection.js";
import { declare, spell } from "../layout/spelling.js";
import { amount, place, sizeAndAlignment, variantCase } from "../render/figures.js";
import { byteMap } from "../render/html/byte-map.js";
import { escapeHtml, htmlPage, scriptJson } from "../render/html/page.js";
import { wordsFor } from "../support/message.js";
import { printable } from "../support/printable.js";
import { outline, type Row } from "./outline.js";
import { INSPECT_SCRIPT, INSPECT_STYLE } from "./page-assets.js";

export interface PageOptions {
  expand: boolean;
  cacheLineBytes: number;
}

type TableRow = [depth: number, offsetBits: number | null, sizeBits: number | null, text: string, className: string];

const GAP_WORDS = { hole: "hole", tail: "tail padding", unknown: "virtual bases, parts of unknown size, or padding" };

export function layoutHtml(listings: readonly Listing[], options: PageOptions): Generator<string> {
  const title = listings.map((listing) => listing.title).join(", ");
  return htmlPage({
    title: `${title} - truelayout`,
    body: body(title, listings, options),
    style: INSPECT_STYLE,
    script: INSPECT_SCRIPT,
  });
}

// Each type is a line of JSON in two parts. The page parses the first for its list, and the second when it is opened.
function* body(title: string, listings: readonly Listing[], options: PageOptions): Generator<string> {
  const warnings = listings
    .flatMap(({ set }) => set.warnings)
    .map(({ text }) => `<li>${escapeHtml(wordsFor("commandLine", text))}</li>`);
  yield `<nav>
<h1 title="${escapeHtml(title)}">${escapeHtml(title)}</h1>
${warnings.length > 0 ? `<details><summary>Not all could be read</summary><ul>${warnings.join("")}</ul></details>` : ""}
<input id="search" type="search" placeholder="Search types (* matches anything)" aria-label="Search types" autofocus>
<div class="bar"><span id="count" class="soft" role="status"></span>
<select id="sort" aria-label="Order"><option value="listed">as listed</option><option value="name">by name</option>
<option value="size">by size</option><option value="waste">by wasted bytes</option></select></div>
<div id="list"><div id="rows" role="listbox" aria-label="Types"></div></div>
</nav>
<main id="detail"></main>
<script id="types" type="text/plain">`;
  for (const listing of listings) {
    for (const type of listing.types) {
      const head = [
        printable(type.name ?? "(unnamed)"),
        type.kind,
        type.sizeBits,
        isRecord(type) ? wastedBits(type) : 0,
      ];
      yield `${scriptJson(head)}\t${scriptJson(details(type, listings.length > 1 ? listing.title : "", options))}\n`;
    }
  }
  yield "</script>\n";
}

function details(type: NamedType, input: string, { expand, cacheLineBytes }: PageOptions) {
  const origin = printable([input, place(type.location), type.unit && `from ${type.unit}`].filter(Boolean).join(" · "));
  const summary = sizeAndAlignment(type);
  if (!isRecord(type))
    return { origin, summary, values: type.enumerators.map(({ name, value }) => [printable(name), `${value}`]) };
  const wasted = wastedBits(type);
  return {
    origin,
    summary: wasted > 0 ? `${summary}, wasted: ${amount(wasted)}` : summary,
    map: byteMap(type, { cacheLineBytes }),
    rows: outline(type, expand).flatMap(tableRow),
  };
}

function tableRow(row: Row): TableRow[] {
  const line = (text: string, className = ""): TableRow[] => [
    [row.depth, row.offsetBits, row.sizeBits, printable(text), className],
  ];
  switch (row.kind) {
    case "close":
      return [];
    case "gap":
      return line(GAP_WORDS[row.gap.kind], row.gap.kind);
    case "base":
      return line(`${row.base.virtual ? "virtual base" : "base"} ${spell(row.base.type)}`);
    default: {
      const { member } = row;
      if (member === null) return line(`base ${row.kind === "open" ? spell(row.record) : ""}`);
      if (member.variant) return line(`${member.name} (${variantCase(member)})`);
      return line(declare(member.type, member.name ?? "") + (member.bitField ? `:${member.sizeBits}` : ""));
    }
  }
}
