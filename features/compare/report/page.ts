import { recordOf } from "../../../core/layout/members.js";
import type { Type } from "../../../core/layout/model.js";
import { byteMapHtml } from "../../../core/render/html/byte-map.js";
import { escapeHtml, htmlPage } from "../../../core/render/html/page.js";
import { plural } from "../../../core/support/printable.js";
import { sharedCauses } from "../causes.js";
import { type CompareResult, differsInAlignmentOnly, type GroupVerdict, type Summary } from "../groups.js";
import type { Judgement } from "../reasons.js";
import { severity } from "../verdict.js";
import {
  describeCause,
  describeEnds,
  describeUnpaired,
  figuresOf,
  groupNames,
  hasManyPairs,
  noteLines,
  reasonLines,
  tally,
  targetsByCompiler,
} from "./wording.js";

/** With more than these, the page for a kernel would be slow to open. */
const MAX_OPEN_TYPES = 50;
const MAX_COMPATIBLE_MAPS = 500;
const MAX_CAUSES = 5;

const STYLE = `
body { max-width: 1200px; margin: 0 auto; padding: 20px 24px 60px; overflow-wrap: anywhere; }
h1 { font-size: 20px; margin: 0 0 8px; }
h2 { font-size: 16px; margin: 24px 0 6px; }
h3 { font-size: 14px; margin: 14px 0 4px; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 2px 14px; margin: 0 0 14px; }
dt { color: var(--soft); } dd { margin: 0; }
input { font: inherit; color: inherit; width: 100%; padding: 6px 10px; margin-bottom: 10px; background: var(--paper);
  border: 1px solid var(--line); border-radius: 6px; }
.type { border-top: 1px solid var(--line); padding: 6px 0; }
.type[open] { padding-bottom: 18px; }
summary { cursor: pointer; }
summary code { font-size: 15px; font-weight: 600; }
.verdict { display: inline-block; min-width: 8em; margin-right: 8px; padding: 0 8px; border-radius: 10px; text-align: center;
  background: hsl(var(--hue) 65% var(--tint)); }
.compatible { --hue: 140; } .repackable { --hue: 45; } .incompatible { --hue: 4; } .added, .removed { --hue: 212; }
ul { margin: 8px 0; max-height: 16em; overflow: auto; }
.sides { display: grid; grid-template-columns: repeat(auto-fit, minmax(300px, 1fr)); gap: 24px; }
figure { margin: 0; } figcaption { margin: 0 0 4px; }
`;

const SCRIPT = `
document.getElementById("search").addEventListener("input", ({ target }) => {
  const query = target.value.trim().toLowerCase();
  for (const type of document.querySelectorAll(".type")) {
    type.hidden = !type.querySelector("code").textContent.toLowerCase().includes(query);
  }
});
`;

export function compareHtml(result: CompareResult): Generator<string> {
  return htmlPage({
    title: `${tally(result.types, result)} - truelayout`,
    body: body(result),
    style: STYLE,
    script: SCRIPT,
  });
}

function* body(result: CompareResult): Generator<string> {
  const [from, to] = describeEnds(result).map(escapeHtml);
  yield `<h1>${tally(result.types, result)}</h1>\n<dl><dt>from</dt><dd>${from}</dd><dt>to</dt><dd>${to}</dd>\n`;
  const isGrouped = hasManyPairs(result);
  for (const group of isGrouped ? result.groups : []) {
    const lines = targetsByCompiler(group, result).map(
      ([compiler, targets]) =>
        `<p><span class="soft">${escapeHtml(compiler)}:</span> ${escapeHtml(targets.join(", "))}</p>`,
    );
    yield `<dt>group ${group.name}</dt><dd><details><summary>${plural(group.pairs.length, "target")}</summary>${lines.join("")}</details></dd>\n`;
  }
  for (const cause of sharedCauses(result.types).slice(0, MAX_CAUSES)) {
    yield `<dt>${cause.typeCount} incompatible</dt><dd>${escapeHtml(describeCause(cause))}</dd>\n`;
  }
  yield `</dl>\n<input id="search" type="search" placeholder="Search types" aria-label="Search types">\n`;
  const differing = worstFirst(result.types).filter(({ verdict }) => verdict !== "compatible");
  for (const [index, type] of differing.entries()) yield typeHtml(type, index < MAX_OPEN_TYPES, true, isGrouped);
  for (const which of ["added", "removed"] as const) {
    for (const stray of result[which])
      yield `<div class="type">${heading(which, describeUnpaired(stray, result))}</div>\n`;
  }
  const compatible = result.types.filter(({ verdict }) => verdict === "compatible");
  for (const type of compatible) yield typeHtml(type, false, compatible.length <= MAX_COMPATIBLE_MAPS, isGrouped);
  if (result.functions === null) return;
  yield `<h2>Functions: ${tally(result.functions.compared, result.functions)}</h2>\n`;
  for (const each of worstFirst(result.functions.compared)) yield entryHtml(each, false, isGrouped, listHtml);
}

function worstFirst<Entry extends Summary<Judgement>>(entries: readonly Entry[]): Entry[] {
  const rank = (entry: Entry): number => (differsInAlignmentOnly(entry) ? 0.5 : severity(entry.verdict));
  return entries.toSorted((a, b) => rank(b) - rank(a));
}

function heading(word: string, name: string): string {
  return `<span class="verdict ${word}">${word}</span><code>${escapeHtml(name)}</code>`;
}

function typeHtml(type: Summary, open: boolean, withMaps: boolean, isGrouped: boolean): string {
  return entryHtml(type, open, isGrouped, (outcome) => listHtml(outcome) + mapsHtml(outcome, withMaps));
}

function entryHtml<Judged extends Judgement>(
  entry: Summary<Judged>,
  open: boolean,
  isGrouped: boolean,
  detailsOf: (outcome: GroupVerdict<Judged>) => string,
): string {
  const sections = entry.outcomes.map(
    (outcome) => (isGrouped ? `<h3>${groupNames(outcome.groups)}: ${outcome.verdict}</h3>` : "") + detailsOf(outcome),
  );
  const remark = differsInAlignmentOnly(entry) ? ` <span class="soft">only its alignment differs</span>` : "";
  const summary = `<summary>${heading(entry.verdict, entry.name)}${remark}</summary>`;
  return `<details class="type"${open ? " open" : ""}>${summary}${sections.join("")}</details>\n`;
}

function listHtml(outcome: Judgement & { name: string }): string {
  const items = [
    ...reasonLines(outcome).map((line) => `<li>${escapeHtml(line)}</li>`),
    ...noteLines(outcome).map((note) => `<li class="soft">${escapeHtml(note)}</li>`),
  ];
  return items.length > 0 ? `<ul class="mono">${items.join("")}</ul>` : "";
}

function mapsHtml(outcome: GroupVerdict, withMaps: boolean): string {
  const marked = new Set(outcome.reasons.flatMap(({ path: [first] }) => (first?.kind === "member" ? first.name : [])));
  const figure = (end: string, type: Type): string => {
    const record = withMaps ? recordOf(type) : null;
    return `<figure><figcaption><b>${end}</b> ${figuresOf(type)}</figcaption>${record ? byteMapHtml(record, { marked }) : ""}</figure>`;
  };
  return `<div class="sides">${figure("from", outcome.from)}${figure("to", outcome.to)}</div>`;
}
