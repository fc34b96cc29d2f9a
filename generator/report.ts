import { abridged, indented } from "../support/abridge.js";
import { groupBy } from "../support/group.js";
import { plural, printable, printableLines } from "../support/printable.js";
import type { Generation, PairFailure } from "./generate.js";

/** Each distinct failure once, with the cases and targets that share it. */
export function describeFailures(failures: readonly PairFailure[]): string {
  const sorted = failures.toSorted(
    (a, b) => a.case.localeCompare(b.case, "en") || a.target.localeCompare(b.target, "en"),
  );
  const blocks = [...groupBy(sorted, ({ message }) => message)].map(([message, pairs]) => {
    const cases = [...new Set(pairs.map((pair) => printable(pair.case)))];
    const targets = [...new Set(pairs.map((pair) => pair.target))];
    const count = pairs.length > 1 ? ` (${pairs.length} pairs)` : "";
    return `error: ${abridged(cases)} on ${abridged(targets)}${count}\n${indented(printableLines(message))}`;
  });
  return blocks.join("\n");
}

export function summarizeGeneration({ written, current, standIns, kept, failures }: Generation): string {
  const lines = [...standIns].sort().map(([label, count]) => `${plural(count, "file")} from a stand-in: ${label}`);
  if (lines.length > 0) lines.push("'truelayout doctor' says how to get the real compilers.");
  if (kept > 0) lines.push(`${plural(kept, "file")} from the real compiler kept, since only a stand-in is at hand`);
  lines.push(`${written} generated, ${current + kept} up to date, ${failures.length} failed`);
  return `${lines.join("\n")}\n`;
}
