import { createColors } from "picocolors";
import { plural, printable } from "../../support/printable.js";
import type { Check } from "../check.js";
import type { Finding } from "../engine.js";
import type { Verdict } from "../expectations.js";
import type { LintRun } from "./run.js";

/** In the form of a compiler's diagnostics, which editors and CI systems can follow. */
export function* lintText({ findings, fixed }: LintRun, colour: boolean): Generator<string> {
  const { bold, dim, green, magenta } = createColors(colour);
  const headline = (finding: Finding, label: string): string =>
    `${bold(`${placeOf(finding)}:`)} ${label} ${printable(finding.message)} ${dim(`[${finding.check}]`)}\n`;
  for (const finding of fixed) yield headline(finding, green("fixed:"));
  for (const finding of findings) {
    yield headline(finding, magenta("warning:"));
    for (const note of finding.notes) yield `${dim(`  note: ${printable(note)}`)}\n`;
  }
}

// clang's debug info has no columns, so the start of the line stands in.
function placeOf({ location: { file, line, column } }: Finding): string {
  return printable(line === null ? file : `${file}:${line}:${column ?? 1}`);
}

/** Empty when there is nothing to count. */
export function lintTally({ findings, fixed, silenced }: LintRun): string {
  const extras = Object.entries({ fixed, silenced }).flatMap(([word, { length }]) =>
    length ? `${length} ${word}` : [],
  );
  return findings.length + extras.length === 0 ? "" : [plural(findings.length, "finding"), ...extras].join(", ");
}

export function checkList(checks: readonly Check[], enabled: ReadonlySet<Check>): string {
  const width = checks.reduce((most, { name }) => Math.max(most, name.length), 0);
  const line = (check: Check) =>
    `${enabled.has(check) ? "on " : "off"}  ${check.name.padEnd(width)}  ${printable(check.description)}\n`;
  return checks.map(line).join("");
}

/** The slowest first. */
export function profileTable(milliseconds: ReadonlyMap<string, number>): string {
  const rows = [...milliseconds].sort(([, a], [, b]) => b - a);
  return rows.map(([check, time]) => `${time.toFixed(1).padStart(9)} ms  ${check}`).join("\n");
}

export function verdictText(verdicts: readonly (Verdict & { file: string })[]): string {
  const faults = verdicts.flatMap(({ file, missing, unexpected }) => [
    ...missing.map(({ line, text }) => `${file}:${line}:1: error: expected, but not found: ${text}`),
    ...unexpected.map((each) => `${placeOf(each)}: error: found, but not expected: ${each.message} [${each.check}]`),
  ]);
  const met = verdicts.reduce((total, verdict) => total + verdict.met, 0);
  return `${faults.map((fault) => `${printable(fault)}\n`).join("")}${met} passed, ${faults.length} failed\n`;
}
