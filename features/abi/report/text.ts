import pico from "picocolors";
import { groupBy } from "../../../core/support/group.js";
import { printable } from "../../../core/support/printable.js";
import { type AbiResult, abiOutcome, type ReportedChange } from "../result.js";
import {
  DECLARED_BREAK,
  declaresBreak,
  describeTargets,
  detailsOf,
  onlyOn,
  placeOf,
  sectionsOf,
  tally,
} from "./wording.js";

export interface TextOptions {
  colour: boolean;
  /** Lists everything. Otherwise only the breaks and the changes to review are listed in full. */
  verbose: boolean;
}

const MAX_LISTED = 30;
const COLOURS = { unchanged: "green", compatible: "green", breaking: "red" } as const;

export function* abiText(result: AbiResult, { colour, verbose }: TextOptions): Generator<string> {
  const colours = pico.createColors(colour);
  const [before, after] = result.names.map(printable);
  yield `old  ${before}\nnew  ${after}\nfor  ${describeTargets(result)}\n\n`;
  function* limited<Item>(items: readonly Item[], most: number, linesOf: (item: Item) => string): Generator<string> {
    const shown = verbose || items.length <= most + 1 ? items : items.slice(0, most);
    yield* shown.map(linesOf);
    if (shown !== items) yield `  and ${items.length - most} more; --verbose lists them\n`;
  }
  let previousDetails = "";
  const linesOf = (change: ReportedChange): string => {
    const { subject, message, kind, allowed } = change;
    const details = [...detailsOf(change, result, (name) => name), ...(allowed ? [`allowed: ${allowed}`] : [])];
    if (verbose && kind === "undeclared-symbol-removed") details.push(...change.alsoChanges);
    if (change.location !== null) details.push(`at ${placeOf(change)}`);
    // The changes of one type are reached in the same way, which is said once.
    const fresh = details.filter((line) => !(line.startsWith("reached") && previousDetails.includes(`${line}\n`)));
    previousDetails = `${details.join("\n")}\n`;
    const head = `  ${colours.bold(printable(subject))}: ${printable(message)} ${colours.dim(`[${kind}]`)}\n`;
    return head + fresh.map((line) => `    ${printable(line)}\n`).join("");
  };
  const { breaking, review, allowed, compatible } = sectionsOf(result);
  const sections = { Breaking: breaking, "To review": review, Allowed: allowed, Compatible: compatible };
  for (const [title, changes] of Object.entries(sections)) {
    if (changes.length === 0) continue;
    previousDetails = "";
    yield `${title}:\n`;
    yield* limited(changes, changes === compatible ? MAX_LISTED : changes.length, linesOf);
    yield "\n";
  }
  for (const [reason, same] of groupBy(result.notChecked, (each) => each.reason)) {
    yield `Not checked, as ${printable(reason)}:\n`;
    yield* limited(
      same,
      MAX_LISTED,
      ({ subject, targets }) => `  ${[printable(subject), ...onlyOn(targets, result)].join(", ")}\n`,
    );
    yield "\n";
  }
  if (result.notChecked.some(({ isDeclaredOnly }) => isDeclaredOnly)) {
    yield "To check a class that is only declared, give the headers, or build with -femit-class-debug-always (gcc) or -fstandalone-debug (clang).\n";
  }
  if (declaresBreak(result)) yield `${DECLARED_BREAK}\n`;
  if (result.mayBreakOnlyPrivately) {
    yield "If some of these types are private, --old-headers and --new-headers will leave them out.\n";
  }
  if (result.verdict !== "breaking" && abiOutcome(result) === "failed") {
    yield "With --strict, what is to review or was not checked fails the run.\n";
  }
  yield `${colours[COLOURS[result.verdict]](result.verdict)}: ${tally(result)}\n`;
}
