import pico from "picocolors";
import { plural, printable } from "../../../core/support/printable.js";
import { sharedCauses } from "../causes.js";
import type { TypeComparison } from "../compare.js";
import type { FunctionComparison } from "../functions.js";
import { type CompareResult, differsInAlignmentOnly, type Summary } from "../groups.js";
import { severity, type Verdict } from "../verdict.js";
import {
  describeCause,
  describeEnds,
  describeUnpaired,
  figuresOf,
  groupNames,
  hasManyPairs,
  noteLines,
  reasonLines,
  tally,
  targetsByCompiler,
} from "./wording.js";

export interface TextOptions {
  colour: boolean;
  /** Lists every reason, and every compatible type however many there are. */
  verbose: boolean;
}

type ReportEntry = Summary<TypeComparison | FunctionComparison>;

const MAX_REASONS = 12;
const MAX_COMPATIBLE_ENTRIES = 50;
/** A program in Go or Rust has hundreds of its runtime's types, which the header on the other side lacks. */
const MAX_UNPAIRED_ENTRIES = 25;
/** A report with this many incompatible types opens with their causes. */
const LONG_REPORT = 10;
const MAX_CAUSES = 5;
const LINE_WIDTH = 100;
const COLOURS = { compatible: "green", repackable: "yellow", incompatible: "red" } as const;

export function* compareText(result: CompareResult, options: TextOptions): Generator<string> {
  const [from, to] = describeEnds(result);
  yield `from  ${printable(from)}\nto    ${printable(to)}\n\n`;
  if (hasManyPairs(result)) yield* legend(result);
  yield* causes(result);
  const lister = new EntryLister(result, options);
  yield* lister.section("type", result.types, result);
  const { functions } = result;
  if (functions === null) {
    yield `\n${tally(result.types, result)}\n`;
    return;
  }
  yield "\nFunctions:\n";
  yield* lister.section("function", functions.compared, functions);
  yield `\ntypes: ${tally(result.types, result)}\nfunctions: ${tally(functions.compared, functions)}\n`;
}

function* causes({ types }: CompareResult): Generator<string> {
  const count = types.filter(({ verdict }) => verdict === "incompatible").length;
  const shown = count < LONG_REPORT ? [] : sharedCauses(types).slice(0, MAX_CAUSES);
  if (shown.length === 0) return;
  yield `The commonest causes of the ${count} incompatible types:\n  types  only cause\n`;
  for (const cause of shown) {
    const counts = `${String(cause.typeCount).padStart(7)}${String(cause.soleCount).padStart(12)}`;
    yield `${counts}  ${printable(describeCause(cause))}\n`;
  }
  const member = shown.find(({ kind }) => kind === "member");
  if (member) yield `If your own code converts such a member, say so: --custom-repack '*.${printable(member.name)}'\n`;
  yield "\n";
}

class EntryLister {
  private readonly colours: ReturnType<typeof pico.createColors>;
  private readonly isGrouped: boolean;

  constructor(
    private readonly result: CompareResult,
    private readonly options: TextOptions,
  ) {
    this.colours = pico.createColors(options.colour);
    this.isGrouped = hasManyPairs(result);
  }

  *section(
    noun: string,
    entries: readonly ReportEntry[],
    lone: Pick<CompareResult, "added" | "removed">,
  ): Generator<string> {
    const sorted = entries.toSorted((a, b) => severity(b.verdict) - severity(a.verdict));
    const realigned = sorted.filter(differsInAlignmentOnly);
    const compatible = sorted.filter(({ verdict }) => verdict === "compatible");
    for (const entry of sorted) {
      if (entry.verdict !== "compatible" && !differsInAlignmentOnly(entry)) yield* this.entry(entry);
    }
    if (realigned.length > 0) {
      if (realigned.length + compatible.length < sorted.length) yield "\n";
      yield "Only alignment differs in these. Their bytes can be shared at an address that suits both sides:\n";
      for (const entry of realigned) yield* this.entry(entry);
      if (compatible.length + lone.added.length + lone.removed.length > 0) yield "\n";
    }
    if (this.options.verbose || compatible.length <= MAX_COMPATIBLE_ENTRIES) {
      for (const entry of compatible) yield* this.entry(entry);
    } else {
      // Two sides that pass a value differently cannot call each other, so such functions are listed first.
      const isMoved = ({ outcomes }: ReportEntry) =>
        outcomes.some(({ notes }) => notes.some(({ is }) => is === "moved"));
      const listed = compatible.filter(isMoved).slice(0, MAX_COMPATIBLE_ENTRIES);
      for (const entry of listed) yield* this.entry(entry);
      const unlisted = compatible.filter((entry) => !listed.includes(entry));
      const noted = unlisted.filter(({ outcomes }) => outcomes.some(({ notes }) => notes.length > 0)).length;
      yield `${unlisted.length} compatible ${noun}s${noted > 0 ? `, ${noted} of them with notes,` : ""} are not listed; --verbose lists them.\n`;
    }
    for (const which of ["added", "removed"] as const) {
      const shown = this.options.verbose ? lone[which] : lone[which].slice(0, MAX_UNPAIRED_ENTRIES);
      for (const each of shown)
        yield `${this.colours.bold(printable(describeUnpaired(each, this.result)))}: ${which}\n`;
      const rest = lone[which].length - shown.length;
      if (rest > 0) yield `and ${rest} more ${which}; --verbose lists them\n`;
    }
  }

  private *entry({ name, verdict, outcomes }: ReportEntry): Generator<string> {
    const [first] = outcomes;
    const partner = "pairedWith" in first && first.pairedWith !== name ? ` with ${first.pairedWith}` : "";
    yield `${this.colours.bold(printable(name))}: ${this.paint(verdict)}${printable(partner)}\n`;
    const indent = this.isGrouped ? "    " : "  ";
    for (const outcome of outcomes) {
      const figures = "to" in outcome ? `, ${figuresOf(outcome.to)}` : "";
      if (this.isGrouped) yield `  ${groupNames(outcome.groups)}: ${this.paint(outcome.verdict)}${figures}\n`;
      for (const lines of [reasonLines(outcome), noteLines(outcome).map((note) => `note: ${note}`)]) {
        const shown = this.options.verbose || lines.length <= MAX_REASONS + 1 ? lines : lines.slice(0, MAX_REASONS);
        for (const line of shown) yield `${indent}${printable(line)}\n`;
        if (shown !== lines) yield `${indent}and ${lines.length - shown.length} more; --verbose lists them\n`;
      }
    }
  }

  private paint(verdict: Verdict): string {
    return this.colours[COLOURS[verdict]](verdict);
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
