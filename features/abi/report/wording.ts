// The sentences that the text, the Markdown and the SARIF share. `quote` marks up a name from the user's input.

import { isAbsolute } from "node:path";
import { pathInside } from "../../../core/input/source/compile/shown-paths.js";
import { abridged } from "../../../core/support/abridge.js";
import { plural } from "../../../core/support/printable.js";
import type { AbiResult, ReportedChange } from "../result.js";

export type Quote = (name: string) => string;

export interface Sections {
  breaking: ReportedChange[];
  review: ReportedChange[];
  allowed: ReportedChange[];
  compatible: ReportedChange[];
}

export function sectionsOf({ changes }: AbiResult): Sections {
  return {
    breaking: changes.filter(({ breaking }) => breaking),
    review: changes.filter(({ review }) => review),
    allowed: changes.filter(({ allowed }) => allowed !== undefined),
    compatible: changes.filter(({ breaking, review, allowed }) => !breaking && !review && allowed === undefined),
  };
}

/** What there is to say of a change besides its subject and its message. */
export function detailsOf(change: ReportedChange, result: AbiResult, quote: Quote): string[] {
  const { subject, reach, alsoChanges, targets } = change;
  // The message has named the first few of these.
  if (change.kind === "undeclared-symbol-removed") return onlyOn(targets, result);
  const others = reach.count - 1;
  const isOwn = others === 0 && reach.symbols[0] === subject;
  return [
    ...(change.library === undefined ? [] : [`in ${quote(change.library)}`]),
    ...onlyOn(targets, result),
    ...(reach.path === null || isOwn
      ? []
      : [`reached from ${quote(reach.path)}${others > 0 ? ` and ${plural(others, "other symbol")}` : ""}`]),
    ...(alsoChanges.length > 0 && change.kind !== "version-removed"
      ? [`also changes ${abridged(alsoChanges.map(quote))}`]
      : []),
  ];
}

/** `file:line`, with the file relative to the working folder if it is inside. It is empty when the input does not tell. */
export function placeOf({ location }: ReportedChange): string {
  if (location === null) return "";
  const { file, line } = location;
  const shown = (isAbsolute(file) && pathInside(".", file)) || file;
  return line === null ? shown : `${shown}:${line}`;
}

export function onlyOn(targets: readonly string[], result: AbiResult): string[] {
  return targets.length === result.targets.length ? [] : [`only on ${abridged(targets)}`];
}

export function tally(result: AbiResult): string {
  const { breaking, review, allowed, compatible } = sectionsOf(result);
  const counts = [
    [breaking.length, plural(breaking.length, "breaking change")],
    [review.length, `${plural(review.length, "change")} to review`],
    [allowed.length, plural(allowed.length, "allowed change")],
    [compatible.length, plural(compatible.length, "compatible change")],
    [result.notChecked.length, `${plural(result.notChecked.length, "thing")} not checked`],
  ] as const;
  return counts.flatMap(([count, text]) => (count > 0 ? [text] : [])).join(", ") || "no changes";
}

export function describeTargets({ targets }: AbiResult): string {
  return targets.length > 4 ? plural(targets.length, "target") : targets.join(", ");
}

/** A new SONAME is how a library declares a break. */
export function declaresBreak({ changes }: AbiResult): boolean {
  const renames = changes.filter(({ kind, from, to }) => kind === "soname-changed" && from && to);
  return renames.length > 0 && changes.some((change) => change.breaking && !renames.includes(change));
}

export const DECLARED_BREAK = "The library's name has changed too, which declares the break.";
