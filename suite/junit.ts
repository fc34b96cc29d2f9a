// JUnit XML, as junit-10.xsd of Jenkins' xUnit plug-in allows it. Other CI systems accept what that schema does.

import { groupBy } from "../core/support/group.js";
import { type Message, wordsFor } from "../core/support/message.js";
import { printableLines } from "../core/support/printable.js";
import { type PairResult, SKIP_REASONS, type TestRun } from "./results.js";

type JunitCase = Pick<PairResult, "case" | "target" | "status" | "skipReason"> & {
  problem: { reason: string; message: Message } | null;
};

export function toJunit(run: TestRun): string {
  const cases: JunitCase[] = [
    ...run.pairs,
    ...run.suiteProblems.map(
      (problem): JunitCase => ({ case: "(suite)", target: problem.file, status: "failed", skipReason: null, problem }),
    ),
  ];
  // The schema allows a count of skipped tests on each <testsuite>, but not on the <testsuites> around them.
  const suites = [...groupBy(cases, (one) => one.case)].map(([name, group]) => {
    const attributes = `name="${xml(name)}" ${totals(group)} skipped="${countOf("skipped", group)}"`;
    return `  <testsuite ${attributes}>\n${group.map(toTestcase).join("")}  </testsuite>\n`;
  });
  return `<?xml version="1.0" encoding="UTF-8"?>\n<testsuites name="truelayout" ${totals(cases)}>\n${suites.join("")}</testsuites>\n`;
}

function totals(cases: readonly JunitCase[]): string {
  return `tests="${cases.length}" failures="${countOf("failed", cases)}" errors="0"`;
}

function countOf(wanted: JunitCase["status"], cases: readonly JunitCase[]): number {
  return cases.filter(({ status }) => status === wanted).length;
}

function toTestcase({ case: name, target, status, skipReason, problem }: JunitCase): string {
  const start = `    <testcase classname="${xml(name)}" name="${xml(target)}"`;
  if (status === "passed") return `${start}/>\n`;
  if (status === "skipped" || problem === null) {
    return `${start}><skipped message="${xml(SKIP_REASONS[skipReason ?? "excluded"])}"/></testcase>\n`;
  }
  const text = wordsFor("commandLine", problem.message);
  const summary = xml(text.split("\n", 1)[0] ?? "");
  return `${start}><failure type="${problem.reason}" message="${summary}">${xml(text)}</failure></testcase>\n`;
}

function xml(text: string): string {
  // XML cannot hold control characters or non-characters at all, even escaped.
  return printableLines(text)
    .replace(/[\ufffe\uffff\p{Cs}]/gu, "\ufffd")
    .replace(/[&<>"'\n\t]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/&#(38|60|62|34);/g, (_, code: string) => `&${{ 38: "amp", 60: "lt", 62: "gt" }[code] ?? "quot"};`);
}
