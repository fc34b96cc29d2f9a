// The result of `test`, for people and for CI systems.
import { sep } from "node:path";
import { createColors } from "picocolors";
import { abridged, indented } from "../core/support/abridge.js";
import { groupBy } from "../core/support/group.js";
import { type Audience, wordsFor } from "../core/support/message.js";
import { plural, printable, printableLines } from "../core/support/printable.js";
import { safeJson } from "../core/support/safe-json.js";
import type { Warning } from "../core/support/warnings.js";
import { toTestReport } from "./json.js";
import { describeReasons, withNoAnswer } from "./judge/tally.js";
import { toJunit } from "./junit.js";
import type { PairResult, TestRun } from "./results.js";

export const REPORTERS = ["text", "json", "junit", "github"] as const;
export type Reporter = (typeof REPORTERS)[number];

export interface Presentation {
  colour: boolean;
  /** The suite's folder as the user gave it, for commands that they can paste. */
  suite: string;
  audience: Audience;
}

/** One failure, with all the targets of its case that fail in the same way. */
interface FailureGroup {
  title: string;
  message: string;
  file: string;
  line: number | null;
  pairs: PairResult[];
}

export function reportTestRun(
  run: TestRun,
  warnings: readonly Warning[],
  reporter: Reporter,
  presentation: Presentation,
): string {
  const { audience } = presentation;
  switch (reporter) {
    case "text":
      return `${describeTestFailures(run, presentation)}${summarize(run)}\n`;
    case "json":
      return `${safeJson(toTestReport(run, warnings, audience), 2)}\n`;
    case "junit":
      return toJunit(run);
    case "github":
      return `${failuresOf(run, audience).map(toAnnotation).join("")}${run.protocol === "cly" ? countPairs(run) : summarize(run)}\n`;
  }
}

function countPairs({ passed, failed, skipped }: TestRun): string {
  return `${passed} passed, ${failed} failed, ${skipped} skipped`;
}

/** The last line counts pairs. The line before it counts types, unless all of them agreed under the cly protocol. */
export function summarize(run: TestRun): string {
  const { protocol, library, unsupportedReasons } = run;
  const { agreed, disagreed, unsupported, unanswered } = run.types;
  const pairs = countPairs(run);
  if (protocol === "cly" && disagreed + unsupported === 0) return pairs;
  const total = plural(agreed + disagreed + unsupported, "type");
  const subject = library === undefined ? total : `${total} in ${printable(library)}`;
  const types = `${subject}: ${agreed} agreed, ${disagreed} disagreed${withNoAnswer(unanswered)}, ${unsupported} unsupported`;
  return `${describeReasons(unsupportedReasons)}${types}\n${pairs}`;
}

function failuresOf({ pairs, suiteProblems }: TestRun, audience: Audience): FailureGroup[] {
  const textOf = ({ problem }: PairResult): string => wordsFor(audience, problem?.message ?? "");
  const failed = pairs.filter(({ status }) => status === "failed");
  const groups = groupBy(failed, (pair) => `${pair.case}/${textOf(pair)}`);
  return [
    ...[...groups.values()].map((group): FailureGroup => {
      const [{ case: name, problem, inputPath }] = group;
      const count = group.length > 1 ? ` (${group.length} targets)` : "";
      const title = `${name} on ${abridged(group.map(({ target }) => target))}${count}`;
      const line = problem?.differences[0]?.line ?? null;
      return { title, message: textOf(group[0]), file: inputPath, line, pairs: group };
    }),
    ...suiteProblems.map(
      ({ file, message }): FailureGroup => ({
        title: file,
        message: wordsFor(audience, message),
        file,
        line: null,
        pairs: [],
      }),
    ),
  ];
}

export function describeTestFailures(run: TestRun, { colour, suite, audience }: Presentation): string {
  const { red, dim } = createColors(colour);
  const blocks = failuresOf(run, audience).map(({ title, message, pairs }) => {
    const advice = pairs[0] === undefined ? [] : adviceFor(pairs[0], pairs.length === 1, suite);
    const exclusion = pairs[0]?.problem?.reason === "missing" ? run.exclusionAdvice.get(pairs[0].case) : undefined;
    if (exclusion !== undefined) advice.push(...`If the case cannot be compiled there, ${exclusion}`.split("\n"));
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

/** Quotes a word for the user's shell. cmd.exe knows only double quotes, which no file's name on Windows can hold. */
function shellWord(word: string): string {
  if (process.platform === "win32") return /^[\w.:/\\+-]+$/.test(word) ? word : `"${word}"`;
  return /^[\w./+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** GitHub's log shows an annotation's text but not its title, so the text names the case too. */
function toAnnotation({ title, message, file, line }: FailureGroup): string {
  const encoded = (text: string, special: RegExp): string => printableLines(text).replace(special, encodeURIComponent);
  const property = (text: string): string => encoded(text, /[%\n:,]/g);
  const place = `file=${property(file.replaceAll(sep, "/"))}${line === null ? "" : `,line=${line}`}`;
  return `::error ${place},title=${property(title)}::${encoded(`${printable(title)}: ${message}`, /[%\n]/g)}\n`;
}
