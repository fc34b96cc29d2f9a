import pico from "picocolors";
import { plural, printable } from "../../support/printable.js";
import type { CompareResult, Outcome } from "../groups.js";
import { severity, type Verdict } from "../verdict.js";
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

export interface TextOptions {
  colour: boolean;
  /** Every reason, and every compatible type however many there are. */
  verbose: boolean;
}

const MOST_REASONS = 12;
const MOST_COMPATIBLE_TYPES = 50;
const LINE_WIDTH = 100;
const COLOURS = { compatible: "green", repackable: "yellow", incompatible: "red" } as const;

export function* compareText(result: CompareResult, { colour, verbose }: TextOptions): Generator<string> {
  const colours = pico.createColors(colour);
  const paint = (verdict: Verdict): string => colours[COLOURS[verdict]](verdict);
  const [from, to] = describeEnds(result);
  yield `from  ${printable(from)}\nto    ${printable(to)}\n\n`;
  const isGrouped = hasManyPairs(result);
  if (isGrouped) yield* legend(result);

  const compatible = result.types.filter(({ verdict }) => verdict === "compatible");
  const hidesCompatible = !verbose && compatible.length > MOST_COMPATIBLE_TYPES;
  for (const { name, verdict, outcomes } of result.types.toSorted(
    (a, b) => severity(b.verdict) - severity(a.verdict),
  )) {
    if (verdict === "compatible" && hidesCompatible) break;
    yield `${colours.bold(printable(name))}: ${paint(verdict)}\n`;
    for (const outcome of outcomes) {
      if (isGrouped) yield `  ${groupNames(outcome.groups)}: ${paint(outcome.verdict)}, ${figuresOf(outcome.to)}\n`;
      yield* details(outcome, isGrouped ? "    " : "  ", verbose);
    }
  }
  if (hidesCompatible) {
    const noted = compatible.filter(({ outcomes }) => outcomes.some(({ notes }) => notes.length > 0)).length;
    yield `${compatible.length} compatible types${noted > 0 ? `, ${noted} of them with notes,` : ""} are not listed; --verbose lists them.\n`;
  }
  for (const which of ["added", "removed"] as const) {
    for (const stray of result[which]) yield `${colours.bold(printable(describeStray(stray, result)))}: ${which}\n`;
  }
  yield `\n${tally(result)}\n`;
}

function* details(outcome: Outcome, indent: string, verbose: boolean): Generator<string> {
  for (const lines of [reasonLines(outcome), outcome.notes.map((note) => `note: ${note}`)]) {
    const shown = verbose || lines.length <= MOST_REASONS + 1 ? lines : lines.slice(0, MOST_REASONS);
    for (const line of shown) yield `${indent}${printable(line)}\n`;
    if (shown !== lines) yield `${indent}and ${lines.length - shown.length} more; --verbose lists them\n`;
  }
}

function* legend(result: CompareResult): Generator<string> {
  for (const group of result.groups) {
    yield `group ${group.name}: ${plural(group.pairs.length, "target")}\n`;
    for (const [compiler, targets] of targetsByCompiler(group, result)) {
      let line = `  ${printable(compiler)}:`;
      for (const target of targets) {
        if (line.length + target.length >= LINE_WIDTH) {
          yield `${line}\n`;
          line = "   ";
        }
        line += ` ${target}`;
      }
      yield `${line}\n`;
    }
  }
  yield "\n";
}
