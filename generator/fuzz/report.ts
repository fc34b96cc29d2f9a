import { abridged, indented } from "../../core/support/abridge.js";
import { groupBy } from "../../core/support/group.js";
import { plural, printableLines } from "../../core/support/printable.js";
import type { FuzzResult } from "./result.js";

const OLDEST_MODELLED_GCC = 9;

export function reportFuzz(results: readonly FuzzResult[], seed: number): string {
  const findings = results.flatMap((result) => result.findings.map((finding) => ({ ...finding, result })));
  const blocks = [...groupBy(findings, ({ input, message }) => input + message).values()].map((group) => {
    const [{ input, message }] = group;
    const where = abridged(group.map(({ result }) => `${result.target} (${result.compiler})`));
    return `Disagreement on ${where}:\n\n${indented(indented(input.trimEnd()))}\n\n${indented(printableLines(message))}\n\n`;
  });
  const counts = results.map(({ target, compiler, version, standIn, types, disagreements }) => {
    const by = `${compiler} ${version}${standIn ? ", a stand-in" : ""}`;
    const isOld = disagreements > 0 && compiler === "gcc" && version < OLDEST_MODELLED_GCC;
    const remark = isOld ? ` (the built-in rules are those of gcc ${OLDEST_MODELLED_GCC} and later)` : "";
    return `${target} (${by}): ${plural(types, "type")}, ${plural(disagreements, "disagreement")}${remark}\n`;
  });
  const total = (key: "types" | "disagreements"): number => results.reduce((sum, result) => sum + result[key], 0);
  const summary = `seed ${seed}: ${plural(total("types"), "type")}, ${plural(total("disagreements"), "disagreement")}\n`;
  return [...blocks, ...counts, summary].join("");
}
