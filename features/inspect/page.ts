// Makes inspect's page: a searchable list of types, and for the open one a byte map of each of its layouts.

import { deliberateGaps } from "../../core/layout/deliberate-padding.js";
import { isRecord, type Member, type RecordType } from "../../core/layout/model.js";
import { wastedBits } from "../../core/layout/padding.js";
import type { NamedType } from "../../core/layout/selection.js";
import { declare, spell } from "../../core/layout/spelling.js";
import { formatBits, formatLocation, sizeAndAlignment, variantCase } from "../../core/render/figures.js";
import { byteMap } from "../../core/render/html/byte-map.js";
import { escapeHtml, htmlPage, scriptJson } from "../../core/render/html/page.js";
import { wordsFor } from "../../core/support/message.js";
import { printable } from "../../core/support/printable.js";
import type { ShownOrder } from "./better-orders.js";
import { outline, type Row } from "./outline.js";
import { INSPECT_SCRIPT, INSPECT_STYLE } from "./page-assets.js";
import { differingMembers, type Entry, entriesOf, type PageListing } from "./page-entries.js";
import { shortNames } from "./short-names.js";

export interface PageOptions {
  expand: boolean;
  cacheLineBytes: number;
  orders?: ReadonlyMap<RecordType, ShownOrder>;
}

type TableRow = [depth: number, offsetBits: number | null, sizeBits: number | null, text: string, className: string];

const GAP_LABELS = {
  hole: "hole",
  tail: "tail padding",
  deliberate: "deliberate padding",
  unknown: "virtual bases, parts of unknown size, or padding",
};
const FILLS_DELIBERATE_GAPS = "this type has deliberate padding, and the order may put members there";

/** `heading` names the inputs. By default it is the listings' titles. */
export function layoutHtml(
  listings: readonly PageListing[],
  options: PageOptions,
  heading?: string,
): Generator<string> {
  const title = heading ?? listings.map((listing) => listing.title).join(", ");
  return htmlPage({
    title: `${title} - truelayout`,
    body: body(title, listings, options),
    style: INSPECT_STYLE,
    script: INSPECT_SCRIPT,
  });
}

// Each type is a line of JSON in two parts. The page parses the first for its list, and the second when it is opened.
function* body(title: string, listings: readonly PageListing[], options: PageOptions): Generator<string> {
  const warnings = listings.flatMap(({ set }) => set.warnings).map(({ text }) => wordsFor("commandLine", text));
  yield `<nav>
<h1>${escapeHtml(title)}</h1>
${originsHtml(title, listings)}
${foldedList("warnings", "Warnings", [...new Set(warnings)])}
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
  const entries = entriesOf(listings);
  const labels = shortNames(entries.map(({ type }) => nameOf(type)));
  for (const entry of entries) {
    const types = entry.layouts.map(({ type }) => type);
    const paddings = types.filter(isRecord).map((record) => paddingOf(record, options));
    const sizes = types.flatMap(({ sizeBits }) => sizeBits ?? []);
    const head = [
      nameOf(entry.type),
      entry.type.kind,
      sizes.length === 0 ? null : [Math.min(...sizes), Math.max(...sizes)],
      Math.max(0, ...paddings.map(({ wasted }) => wasted)),
      // An order that saves more than is wasted does so by undoing an alignment, so it does not rank.
      Math.max(0, ...paddings.map(({ saved, wasted }) => (saved <= wasted ? saved : 0))),
      labels.get(nameOf(entry.type)),
    ];
    yield `${scriptJson(head)}\t${scriptJson(entryDetails(entry, listings.length, options))}\n`;
  }
  yield "</script>\n";
}

/** Says which compiler and target each listing comes from, where the heading does not. */
function originsHtml(heading: string, listings: readonly PageListing[]): string {
  const titles = listings.map(({ title }) => title);
  const [only = heading] = titles;
  if (titles.length > 1) return foldedList("soft", `${titles.length} inputs or targets`, titles);
  return only === heading ? "" : `<p class="soft">${escapeHtml(only.replace(`${heading}: `, ""))}</p>`;
}

function foldedList(className: string, summary: string, items: readonly string[]): string {
  if (items.length === 0) return "";
  const list = items.map((item) => `<li>${escapeHtml(item)}</li>`).join("");
  return `<details class="${className}"><summary>${summary}</summary><ul>${list}</ul></details>`;
}

function entryDetails({ layouts, absentFrom }: Entry, listingCount: number, options: PageOptions) {
  const marked = layouts.length > 1 ? differingMembers(layouts) : undefined;
  return {
    layouts: layouts.map(({ type, labels }) => ({
      labels: listingCount > 1 ? labels.map(printable) : [],
      ...layoutDetails(type, marked, options),
    })),
    absentFrom: absentFrom.map(printable),
  };
}

/** The bits that are wasted, those that are deliberate padding, and those that a better order saves. */
function paddingOf(record: RecordType, { orders }: PageOptions): Record<"wasted" | "deliberate" | "saved", number> {
  const deliberate = deliberateGaps(record).reduce((total, { sizeBits }) => total + sizeBits, 0);
  const order = orders?.get(record);
  const saved = order === undefined ? 0 : (record.sizeBits ?? 0) - order.newSizeBits;
  return { wasted: wastedBits(record) - deliberate, deliberate, saved };
}

function layoutDetails(type: NamedType, marked: ReadonlySet<string> | undefined, options: PageOptions) {
  const origin = printable(
    [formatLocation(type.location), type.unit && type.unit !== type.location?.file && `from ${type.unit}`]
      .filter(Boolean)
      .join(" · "),
  );
  const summary = sizeAndAlignment(type);
  if (!isRecord(type))
    return { origin, summary, values: type.enumerators.map(({ name, value }) => [printable(name), `${value}`]) };
  const { wasted, deliberate, saved } = paddingOf(type, options);
  const padding = Object.entries({ wasted, [GAP_LABELS.deliberate]: deliberate }).filter(([, bits]) => bits > 0);
  const order = options.orders?.get(type);
  return {
    origin,
    summary: [summary, ...padding.map(([word, bits]) => `${word}: ${formatBits(bits)}`)].join(", "),
    map: byteMap(type, { cacheLineBytes: options.cacheLineBytes, marked }),
    rows: outline(type, options.expand).flatMap(tableRow),
    better: order && {
      heading: `Another order saves ${formatBits(saved)} (${(type.sizeBits ?? 0) / 8} to ${order.newSizeBits / 8})`,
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
      return line(GAP_LABELS[kind], kind);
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
