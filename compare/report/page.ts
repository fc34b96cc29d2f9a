import { recordOf } from "../../layout/members.js";
import type { Type } from "../../layout/model.js";
import { byteMapHtml } from "../../render/html/byte-map.js";
import { escapeHtml, htmlPage } from "../../render/html/page.js";
import { plural } from "../../support/printable.js";
import type { CompareResult, Outcome, TypeSummary } from "../groups.js";
import { severity } from "../verdict.js";
import {
  describeEnds,
  describeStray,
  figuresOf,
  groupNames,
  hasManyPairs,
  reasonLines,
  tally,
  targetsByCompiler,
} from "./wording.js";

/** Beyond these, a page for a kernel would be slow to open. */
const MOST_OPEN_TYPES = 50;
const MOST_COMPATIBLE_MAPS = 500;

const STYLE = `
body { max-width: 1200px; margin: 0 auto; padding: 20px 24px 60px; overflow-wrap: anywhere; }
h1 { font-size: 20px; margin: 0 0 8px; }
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
  return htmlPage({ title: `${tally(result)} - truelayout`, body: body(result), style: STYLE, script: SCRIPT });
}

function* body(result: CompareResult): Generator<string> {
  const [from, to] = describeEnds(result).map(escapeHtml);
  yield `<h1>${tally(result)}</h1>\n<dl><dt>from</dt><dd>${from}</dd><dt>to</dt><dd>${to}</dd>\n`;
  const isGrouped = hasManyPairs(result);
  for (const group of isGrouped ? result.groups : []) {
    const lines = targetsByCompiler(group, result).map(
      ([compiler, targets]) =>
        `<p><span class="soft">${escapeHtml(compiler)}:</span> ${escapeHtml(targets.join(", "))}</p>`,
    );
    yield `<dt>group ${group.name}</dt><dd><details><summary>${plural(group.pairs.length, "target")}</summary>${lines.join("")}</details></dd>\n`;
  }
  yield `</dl>\n<input id="search" type="search" placeholder="Search types" aria-label="Search types">\n`;
  const types = result.types.toSorted((a, b) => severity(b.verdict) - severity(a.verdict));
  const differing = types.filter(({ verdict }) => verdict !== "compatible");
  for (const [index, type] of differing.entries()) yield typeHtml(type, index < MOST_OPEN_TYPES, true, isGrouped);
  for (const which of ["added", "removed"] as const) {
    for (const stray of result[which])
      yield `<div class="type">${heading(which, describeStray(stray, result))}</div>\n`;
  }
  const compatible = types.slice(differing.length);
  for (const type of compatible) yield typeHtml(type, false, compatible.length <= MOST_COMPATIBLE_MAPS, isGrouped);
}

function heading(word: string, name: string): string {
  return `<span class="verdict ${word}">${word}</span><code>${escapeHtml(name)}</code>`;
}

function typeHtml(
  { name, verdict, outcomes }: TypeSummary,
  open: boolean,
  withMaps: boolean,
  isGrouped: boolean,
): string {
  const sections = outcomes.map(
    (outcome) =>
      (isGrouped ? `<h3>${groupNames(outcome.groups)}: ${outcome.verdict}</h3>` : "") + outcomeHtml(outcome, withMaps),
  );
  return `<details class="type"${open ? " open" : ""}><summary>${heading(verdict, name)}</summary>${sections.join("")}</details>\n`;
}

function outcomeHtml(outcome: Outcome, withMaps: boolean): string {
  const items = [
    ...reasonLines(outcome).map((line) => `<li>${escapeHtml(line)}</li>`),
    ...outcome.notes.map((note) => `<li class="soft">${escapeHtml(note)}</li>`),
  ];
  const marked = new Set(outcome.reasons.map(({ path }) => /^\.([^.[-]+)/.exec(path)?.[1] ?? ""));
  const figure = (end: string, type: Type): string => {
    const record = withMaps ? recordOf(type) : null;
    return `<figure><figcaption><b>${end}</b> ${figuresOf(type)}</figcaption>${record ? byteMapHtml(record, { marked }) : ""}</figure>`;
  };
  const list = items.length > 0 ? `<ul class="mono">${items.join("")}</ul>` : "";
  return `${list}<div class="sides">${figure("from", outcome.from)}${figure("to", outcome.to)}</div>`;
}
