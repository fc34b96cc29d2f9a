import { deliberateGaps } from "../../core/layout/deliberate-padding.js";
import { isRecord, type Member, type RecordType } from "../../core/layout/model.js";
import { wastedBits } from "../../core/layout/padding.js";
import type { Listing, NamedType } from "../../core/layout/selection.js";
import { declare, spell } from "../../core/layout/spelling.js";
import { amount, place, sizeAndAlignment, variantCase } from "../../core/render/figures.js";
import { byteMap } from "../../core/render/html/byte-map.js";
import { escapeHtml, htmlPage, scriptJson } from "../../core/render/html/page.js";
import { wordsFor } from "../../core/support/message.js";
import { printable } from "../../core/support/printable.js";
import type { ShownOrder } from "./better-orders.js";
import { outline, type Row } from "./outline.js";
import { INSPECT_SCRIPT, INSPECT_STYLE } from "./page-assets.js";
import { shortNames } from "./short-names.js";

export interface PageOptions {
  expand: boolean;
  cacheLineBytes: number;
  orders?: ReadonlyMap<RecordType, ShownOrder>;
}

type TableRow = [depth: number, offsetBits: number | null, sizeBits: number | null, text: string, className: string];

const GAP_WORDS = {
  hole: "hole",
  tail: "tail padding",
  deliberate: "kept free on purpose",
  unknown: "virtual bases, parts of unknown size, or padding",
};
const FILLS_DELIBERATE_GAPS = "this type keeps bytes free on purpose, and the order may put members there";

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
${warnings.length > 0 ? `<details><summary>Warnings</summary><ul>${warnings.join("")}</ul></details>` : ""}
<input id="search" type="search" placeholder="Search types (* matches anything)" aria-label="Search types" autofocus>
<div class="bar"><span id="count" class="soft" role="status"></span>
<select id="sort" aria-label="Order"><option value="listed">as listed</option><option value="name">by name</option>
<option value="size">by size</option><option value="waste">by wasted bytes</option>
<option value="saving">by what reordering saves</option></select></div>
<div id="list"><div id="rows" role="listbox" aria-label="Types"></div></div>
</nav>
<main id="detail"></main>
<script id="types" type="text/plain">`;
  const nameOf = ({ name }: NamedType): string => printable(name ?? "(unnamed)");
  const labels = shortNames(listings.flatMap(({ types }) => types.map(nameOf)));
  for (const listing of listings) {
    for (const type of listing.types) {
      const { wasted, saved } = isRecord(type) ? paddingOf(type, options) : { wasted: 0, saved: 0 };
      // An order that saves more than is wasted does so by undoing an alignment, so it does not rank.
      const head = [
        nameOf(type),
        type.kind,
        type.sizeBits,
        wasted,
        saved <= wasted ? saved : 0,
        labels.get(nameOf(type)),
      ];
      yield `${scriptJson(head)}\t${scriptJson(details(type, listings.length > 1 ? listing.title : "", options))}\n`;
    }
  }
  yield "</script>\n";
}

/** The bits that are wasted, those that are free on purpose, and those that a better order saves. */
function paddingOf(record: RecordType, { orders }: PageOptions): Record<"wasted" | "deliberate" | "saved", number> {
  const deliberate = deliberateGaps(record).reduce((total, { sizeBits }) => total + sizeBits, 0);
  const order = orders?.get(record);
  const saved = order === undefined ? 0 : (record.sizeBits ?? 0) - order.newSizeBits;
  return { wasted: wastedBits(record) - deliberate, deliberate, saved };
}

function details(type: NamedType, input: string, options: PageOptions) {
  const origin = printable([input, place(type.location), type.unit && `from ${type.unit}`].filter(Boolean).join(" · "));
  const summary = sizeAndAlignment(type);
  if (!isRecord(type))
    return { origin, summary, values: type.enumerators.map(({ name, value }) => [printable(name), `${value}`]) };
  const { wasted, deliberate, saved } = paddingOf(type, options);
  const padding = Object.entries({ wasted, [GAP_WORDS.deliberate]: deliberate }).filter(([, bits]) => bits > 0);
  const order = options.orders?.get(type);
  return {
    origin,
    summary: [summary, ...padding.map(([word, bits]) => `${word}: ${amount(bits)}`)].join(", "),
    map: byteMap(type, { cacheLineBytes: options.cacheLineBytes }),
    rows: outline(type, options.expand).flatMap(tableRow),
    better: order && {
      heading: `Another order saves ${amount(saved)} (${(type.sizeBits ?? 0) / 8} to ${order.newSizeBits / 8})`,
      lines: order.members.flatMap((member) => (member.artificial ? [] : printable(`${declaration(member)};`))),
      notes: [...order.notes, ...(deliberate > 0 ? [FILLS_DELIBERATE_GAPS] : [])].map(printable),
    },
  };
}

function declaration({ type, name, bitField, sizeBits }: Member): string {
  return declare(type, name ?? "") + (bitField ? `:${sizeBits}` : "");
}

function tableRow(row: Row): TableRow[] {
  const line = (text: string, className = ""): TableRow[] => [
    [row.depth, row.offsetBits, row.sizeBits, printable(text), className],
  ];
  switch (row.kind) {
    case "close":
      return [];
    case "gap": {
      const isDeliberate = deliberateGaps(row.record).some(({ offsetBits }) => offsetBits === row.gap.offsetBits);
      const kind = isDeliberate ? "deliberate" : row.gap.kind;
      return line(GAP_WORDS[kind], kind);
    }
    case "base":
      return line(`${row.base.virtual ? "virtual base" : "base"} ${spell(row.base.type)}`);
    default: {
      const { member } = row;
      if (member === null) return line(`base ${row.kind === "open" ? spell(row.record) : ""}`);
      if (member.variant) return line(`${member.name} (${variantCase(member)})`);
      return line(declaration(member));
    }
  }
}
