// Puts the changes of all targets together, so that each is told once and at its cause.

import { groupBy } from "../../core/support/group.js";
import { failedIf, type Outcome } from "../../core/support/outcome.js";
import type { Change, ChangeKind, Found, Unchecked } from "./change.js";

export type AbiVerdict = "unchanged" | "compatible" | "breaking";

export interface ReportedChange extends Omit<Change, "follows" | "aliases"> {
  review: boolean;
  targets: string[];
  /** The subjects of the changes that only follow from this one. */
  alsoChanges: string[];
}

export interface AbiResult {
  /** The two inputs, as the user spelled them. */
  names: [before: string, after: string];
  targets: string[];
  verdict: AbiVerdict;
  /** The breaking ones come first, then those to review, and then the allowed ones. */
  changes: ReportedChange[];
  notChecked: (Unchecked & { targets: string[] })[];
  /** True when a library was checked without its headers, and a break is in a type that might be private. */
  mayBreakOnlyPrivately: boolean;
}

export function combine(
  byTarget: readonly (Found & { target: string })[],
): Pick<AbiResult, "verdict" | "changes" | "notChecked"> {
  const all = byTarget.flatMap(({ changes, target }) =>
    changes.map((change) => ({ change, cause: causeOf(change), target })),
  );
  const keyOf = ({ kind, subject, message }: Change): string => [kind, subject, message].join("\0");
  const changes = [...groupBy(all, ({ cause }) => keyOf(cause)).values()].map((same): ReportedChange => {
    const { follows: _, aliases: __, ...told } = same.find(({ cause }) => cause.breaking)?.cause ?? same[0].cause;
    const own = same.filter(({ change, cause }) => change === cause).map(({ change }) => change);
    const followers = same.filter(({ change, cause }) => change !== cause).map(({ change }) => ownerOf(change));
    const reach = own.find((change) => change.reach.path !== null)?.reach ?? told.reach;
    const symbols = [...new Set([reach, ...own.map((change) => change.reach)].flatMap((each) => each.symbols))];
    return {
      ...told,
      breaking: told.breaking && told.allowed === undefined,
      review: told.review === true && told.allowed === undefined,
      reach: { path: reach.path, symbols },
      targets: [...new Set(same.map(({ target }) => target))],
      alsoChanges: [...new Set(followers)].filter((name) => name !== told.subject),
    };
  });
  const rank = ({ breaking, review, allowed }: ReportedChange): number =>
    breaking ? 0 : review ? 1 : allowed !== undefined ? 2 : 3;
  changes.sort((a, b) => rank(a) - rank(b));
  const doubts = byTarget.flatMap(({ notChecked, target }) => notChecked.map((each) => ({ ...each, target })));
  const notChecked = [...groupBy(doubts, ({ subject, reason }) => `${subject}\0${reason}`).values()].map((same) => ({
    subject: same[0].subject,
    reason: same[0].reason,
    isDeclaredOnly: same[0].isDeclaredOnly,
    targets: [...new Set(same.map(({ target }) => target))],
  }));
  const verdict = changes.some(({ breaking }) => breaking)
    ? "breaking"
    : changes.length > 0
      ? "compatible"
      : "unchanged";
  return { verdict, changes, notChecked };
}

/** Allowing a change does not allow what follows from it in other types, so that is then told under its own name. */
function causeOf(change: Change): Change {
  let cause = change;
  while (cause.follows !== undefined && (cause.follows.allowed === undefined || isOfOneSymbol(cause.kind)))
    cause = cause.follows;
  return cause;
}

/** A symbol's size or version is the very change that its type or its version went through, seen in the symbol table. */
function isOfOneSymbol(kind: ChangeKind): boolean {
  return kind === "variable-size-changed" || kind === "symbol-version-removed";
}

function ownerOf({ kind, subject, aliases }: Change): string {
  return isOfOneSymbol(kind) ? subject : (aliases?.[0] ?? subject);
}

export function abiOutcome({ verdict }: AbiResult): Outcome {
  return failedIf(verdict === "breaking");
}
