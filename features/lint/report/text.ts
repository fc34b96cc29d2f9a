import { createColors } from "picocolors";
import { plural, printable } from "../../../core/support/printable.js";
import type { Verification } from "../run/expectations.js";
import type { Finding } from "../run/findings.js";
import type { LintRun } from "../run/lint-run.js";
import type { ListedCheck } from "../settings/describe.js";

/** Prints the findings in the form of a compiler's diagnostics, which editors and CI systems can follow. */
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

/** The closing count, such as `2 findings, 1 silenced`. It is empty when there is nothing to count. */
export function lintTally({ findings, fixed, silenced }: LintRun): string {
  const extras = Object.entries({ fixed, silenced }).flatMap(([word, { length }]) =>
    length ? `${length} ${word}` : [],
  );
  return findings.length + extras.length === 0 ? "" : [plural(findings.length, "finding"), ...extras].join(", ");
}

export function checkList(checks: readonly ListedCheck[]): string {
  const width = checks.reduce((max, { name }) => Math.max(max, name.length), 0);
  const line = (check: ListedCheck) =>
    `${check.enabled ? "on " : "off"}  ${check.name.padEnd(width)}  ${printable(check.description)}\n`;
  return checks.map(line).join("");
}

/** Lists the checks with their times, the slowest first. */
export function profileTable(milliseconds: ReadonlyMap<string, number>): string {
  const rows = [...milliseconds].sort(([, a], [, b]) => b - a);
  return rows.map(([check, time]) => `${time.toFixed(1).padStart(9)} ms  ${check}`).join("\n");
}

export function verificationText(verifications: readonly Verification[]): string {
  const errors = verifications.flatMap(({ file, missing, unexpected }) => [
    ...missing.map(({ line, text }) => `${file}:${line}:1: error: expected, but not found: ${text}`),
    ...unexpected.map((each) => `${placeOf(each)}: error: found, but not expected: ${each.message} [${each.check}]`),
  ]);
  const met = verifications.reduce((total, each) => total + each.met, 0);
  return `${errors.map((error) => `${printable(error)}\n`).join("")}${met} passed, ${errors.length} failed\n`;
}
