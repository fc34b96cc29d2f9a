// The result of `test`, for people and for CI systems.
import { createColors } from "picocolors";
import { abridged, indented } from "../support/abridge.js";
import { groupBy } from "../support/group.js";
import { printable, printableLines } from "../support/printable.js";
import { safeJson } from "../support/safe-json.js";
import type { Problem } from "./judge.js";
import type { PairResult, TestRun } from "./runner.js";

export const REPORTERS = ["text", "json", "junit", "github"] as const;
export type Reporter = (typeof REPORTERS)[number];

export interface Presentation {
  colour: boolean;
  /** The suite's folder as the user gave it, for commands that they can paste. */
  suite: string;
}

/** What `--reporter json` prints. */
export interface TestReport extends Omit<TestRun, "pairs"> {
  version: 1;
  results: (Pick<PairResult, "case" | "target" | "compiler" | "status"> &
    Partial<Problem> & { outdated: boolean; actualFile?: string })[];
}

/** One failure, with all the targets of its case that fail in the same way. */
interface Failure {
  title: string;
  message: string;
  file: string;
  line: number | null;
  pairs: PairResult[];
}

export function reportTestRun(run: TestRun, reporter: Reporter, presentation: Presentation): string {
  switch (reporter) {
    case "text":
      return `${describeTestFailures(run, presentation)}${tally(run)}\n`;
    case "json":
      return `${safeJson(toTestReport(run), 2)}\n`;
    case "junit":
      return toJunit(run);
    case "github":
      return `${failuresOf(run).map(toAnnotation).join("")}${tally(run)}\n`;
  }
}

export function tally({ passed, failed, skipped }: TestRun): string {
  return `${passed} passed, ${failed} failed, ${skipped} skipped`;
}

function failuresOf({ pairs, suiteProblems }: TestRun): Failure[] {
  const failed = pairs.filter(({ status }) => status === "failed");
  const groups = groupBy(failed, (pair) => `${pair.case}/${pair.problem?.message}`);
  return [
    ...[...groups.values()].map((group): Failure => {
      const [{ case: name, problem, inputPath }] = group;
      const count = group.length > 1 ? ` (${group.length} targets)` : "";
      const title = `${name} on ${abridged(group.map(({ target }) => target))}${count}`;
      const line = problem?.differences[0]?.line ?? null;
      return { title, message: problem?.message ?? "", file: inputPath, line, pairs: group };
    }),
    ...suiteProblems.map(({ file, message }): Failure => ({ title: file, message, file, line: null, pairs: [] })),
  ];
}

export function describeTestFailures(run: TestRun, { colour, suite }: Presentation): string {
  const { red, dim } = createColors(colour);
  const blocks = failuresOf(run).map(({ title, message, pairs }) => {
    const advice = pairs[0] === undefined ? [] : adviceFor(pairs[0], pairs.length === 1, suite);
    const lines = [printableLines(message), ...advice.map((line) => dim(printable(line)))];
    return `${red("FAIL")} ${printable(title)}\n${indented(lines.join("\n"))}\n\n`;
  });
  return blocks.join("");
}

function adviceFor(pair: PairResult, isAlone: boolean, suite: string): string[] {
  const words = [...(suite === "." ? [] : [suite]), "--test", pair.case, ...(isAlone ? ["--target", pair.target] : [])];
  const generate = `truelayout generate ${words.map(shellWord).join(" ")}`;
  const { actualPath, problem, isOutdated } = pair;
  const advice = actualPath === null ? [] : [`The calculator's answer is in ${actualPath}`];
  if (problem?.reason === "missing" || isOutdated) advice.push(`To mend it: ${generate}`);
  else if (problem?.reason === "mismatch" || problem?.reason === "outdated") {
    advice.push(`If the expected file is at fault: ${generate} --force`);
  }
  return advice;
}

function shellWord(word: string): string {
  return /^[\w./+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

export function toTestReport({ passed, failed, skipped, pairs, suiteProblems }: TestRun): TestReport {
  const results = pairs.map(({ problem, isOutdated, inputPath, actualPath, ...pair }) => ({
    ...pair,
    outdated: isOutdated,
    ...problem,
    ...(actualPath === null ? {} : { actualFile: actualPath }),
  }));
  return { version: 1, passed, failed, skipped, results, suiteProblems };
}

function xml(text: string): string {
  // XML cannot hold control characters or non-characters at all, even escaped.
  return printableLines(text)
    .replace(/[\ufffe\uffff\p{Cs}]/gu, "\ufffd")
    .replace(/[&<>"'\n\t]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/&#(38|60|62|34);/g, (_, code: string) => `&${{ 38: "amp", 60: "lt", 62: "gt" }[code] ?? "quot"};`);
}

type JunitCase = Pick<PairResult, "case" | "target" | "status"> & {
  problem: { reason: string; message: string } | null;
};

function toJunit(run: TestRun): string {
  const counts = (cases: readonly JunitCase[]): string => {
    const count = (wanted: string): number => cases.filter(({ status }) => status === wanted).length;
    return `tests="${cases.length}" failures="${count("failed")}" errors="0" skipped="${count("skipped")}"`;
  };
  const cases: JunitCase[] = [
    ...run.pairs,
    ...run.suiteProblems.map(
      (problem): JunitCase => ({ case: "(suite)", target: problem.file, status: "failed", problem }),
    ),
  ];
  const suites = [...groupBy(cases, (one) => one.case)].map(
    ([name, group]) =>
      `  <testsuite name="${xml(name)}" ${counts(group)}>\n${group.map(toTestcase).join("")}  </testsuite>\n`,
  );
  return `<?xml version="1.0" encoding="UTF-8"?>\n<testsuites name="truelayout" ${counts(cases)}>\n${suites.join("")}</testsuites>\n`;
}

function toTestcase({ case: name, target, status, problem }: JunitCase): string {
  const start = `    <testcase classname="${xml(name)}" name="${xml(target)}"`;
  if (status === "passed") return `${start}/>\n`;
  if (status === "skipped" || problem === null) {
    return `${start}><skipped message="${problem === null ? "left out by a config" : "known failure"}"/></testcase>\n`;
  }
  const summary = xml(problem.message.split("\n", 1)[0] ?? "");
  return `${start}><failure type="${problem.reason}" message="${summary}">${xml(problem.message)}</failure></testcase>\n`;
}

function toAnnotation({ title, message, file, line }: Failure): string {
  const encoded = (text: string, special: RegExp): string => printableLines(text).replace(special, encodeURIComponent);
  const property = (text: string): string => encoded(text, /[%\n:,]/g);
  const place = `file=${property(file)}${line === null ? "" : `,line=${line}`}`;
  return `::error ${place},title=${property(title)}::${encoded(message, /[%\n]/g)}\n`;
}
