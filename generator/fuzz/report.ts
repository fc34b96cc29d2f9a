// The result of `fuzz` as text for a terminal.

import { abridged, indented } from "../../core/support/abridge.js";
import { groupBy } from "../../core/support/group.js";
import { plural, printable, printableLines } from "../../core/support/printable.js";
import type { Protocol } from "../../suite/calculators/names.js";
import { commonestFirst, describeReasons, withNoAnswer } from "../../suite/judge/tally.js";
import type { FuzzResult, FuzzRun } from "./result.js";

const OLDEST_MODELLED_GCC = 9;

export function reportFuzz({ results, seed, protocol }: FuzzRun): string {
  const findings = results.flatMap((result) => result.findings.map((finding) => ({ ...finding, result })));
  const blocks = [...groupBy(findings, ({ input, message }) => input + message).values()].map((group) => {
    const [{ input, c = input, message }] = group;
    const where = abridged(group.map(({ result }) => `${result.target} (${result.compiler})`));
    return `Disagreement on ${where}:\n\n${indented(indented(c.trimEnd()))}\n\n${indented(printableLines(message))}\n\n`;
  });
  const reasons = describeReasons(commonestFirst(results.flatMap(({ unsupportedReasons }) => unsupportedReasons)));
  const lines = results.map((result) => {
    const { target, compiler, version, standIn, library, disagreements } = result;
    const by = `${compiler} ${version}${standIn ? ", a stand-in" : ""}${library ? `; ${printable(library)}` : ""}`;
    const isOld = disagreements > 0 && compiler === "gcc" && version < OLDEST_MODELLED_GCC;
    const remark = isOld ? ` (the built-in rules are those of gcc ${OLDEST_MODELLED_GCC} and later)` : "";
    return `${target} (${by}): ${describeCounts([result], protocol)}${remark}\n`;
  });
  return [...blocks, reasons, ...lines, `seed ${seed}: ${describeCounts(results, protocol)}\n`].join("");
}

/** When every type agreed under the cly protocol, which cannot call one unsupported, two counts say it all. */
function describeCounts(results: readonly FuzzResult[], protocol: Protocol): string {
  const total = (key: "types" | "agreed" | "disagreements" | "unanswered" | "unsupported"): number =>
    results.reduce((sum, result) => sum + result[key], 0);
  const start = `${plural(total("types"), "type")}, ${plural(total("disagreements"), "disagreement")}`;
  if (protocol === "cly" && total("disagreements") === 0) return start;
  return `${start}${withNoAnswer(total("unanswered"))}, ${total("agreed")} agreed, ${total("unsupported")} unsupported`;
}
