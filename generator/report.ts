// The result of `generate` as text for a terminal.

import { abridged, indented } from "../core/support/abridge.js";
import { groupBy } from "../core/support/group.js";
import { wordsFor } from "../core/support/message.js";
import { plural, printable, printableLines } from "../core/support/printable.js";
import { countPairs, type Generation } from "./generation.js";

/** Describes each distinct failure once, with the cases and targets that share it. */
export function describeFailures({ pairs, exclusionAdvice }: Generation): string {
  const failures = pairs
    .flatMap(({ failure, ...pair }) => (failure ? { ...pair, text: wordsFor("commandLine", failure.message) } : []))
    .sort((a, b) => a.case.localeCompare(b.case, "en") || a.target.localeCompare(b.target, "en"));
  const blocks = [...groupBy(failures, ({ text }) => text)].map(([text, group]) => {
    const cases = [...new Set(group.map((pair) => printable(pair.case)))];
    const targets = [...new Set(group.map((pair) => pair.target))];
    const count = group.length > 1 ? ` (${group.length} pairs)` : "";
    return `error: ${abridged(cases)} on ${abridged(targets)}${count}\n${indented(printableLines(text))}`;
  });
  const advice = [...exclusionAdvice].map(
    ([name, text]) => `To leave out the targets that cannot compile ${printable(name)}, ${printableLines(text)}`,
  );
  return [...blocks, ...advice].join("\n");
}

export function summarizeGeneration(generation: Generation): string {
  const byStandIn = groupBy(
    generation.pairs.filter(({ standIn }) => standIn !== undefined),
    ({ standIn, compiler }) => `${standIn} for ${compiler}`,
  );
  const lines = [...byStandIn.keys()]
    .sort()
    .map((label) => `${plural(byStandIn.get(label)?.length ?? 0, "file")} from a stand-in: ${label}`);
  if (lines.length > 0) lines.push("'truelayout doctor' says how to get the real compilers.");
  const kept = countPairs(generation, "kept");
  if (kept > 0) lines.push(`${plural(kept, "file")} from the real compiler kept, since only a stand-in is installed`);
  const upToDate = countPairs(generation, "current", "kept");
  lines.push(
    `${countPairs(generation, "generated")} generated, ${upToDate} up to date, ${countPairs(generation, "failed")} failed`,
  );
  return `${lines.join("\n")}\n`;
}

/** Lists the files that a check found missing or outdated, and then the totals. */
export function summarizeCheck(generation: Generation): string {
  const stale = generation.pairs.filter(({ status }) => status !== "current");
  const [current, outdated, missing] = (["current", "outdated", "missing"] as const).map((status) =>
    countPairs(generation, status),
  );
  const lines = stale.map(({ status, file }) => `${status}: ${printable(file)}\n`);
  return `${lines.join("")}${current} up to date, ${outdated} outdated, ${missing} missing\n`;
}
