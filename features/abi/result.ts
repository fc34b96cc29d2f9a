// Puts the changes of all targets together, so that each is told once and at its cause.

import { groupBy } from "../../core/support/group.js";
import { failedIf, type Outcome } from "../../core/support/outcome.js";
import {
  type Change,
  type ChangeKind,
  type Found,
  keyOf,
  MAX_REACH_NAMES,
  type Reach,
  UNREACHED,
  type Unchecked,
} from "./change.js";

export type AbiVerdict = "unchanged" | "compatible" | "breaking";

export interface ReportedChange extends Omit<Change, "follows" | "aliases" | "isPart"> {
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
  /** A change to review, or anything that was not checked, fails the run too. */
  isStrict: boolean;
}

export function combine(
  byTarget: readonly (Found & { target: string })[],
): Pick<AbiResult, "verdict" | "changes" | "notChecked"> {
  const causeOf = causeFinder();
  const all = byTarget.flatMap(({ changes, target }) =>
    changes.map((change) => ({ change, cause: causeOf(change), target })),
  );
  const changes = [...groupBy(all, ({ cause }) => keyOf(cause)).values()].map((same): ReportedChange => {
    const gravest = same.find(({ cause }) => cause.breaking) ?? same.find(({ cause }) => cause.review) ?? same[0];
    const { follows: _, aliases: __, isPart: ___, ...told } = gravest.cause;
    const own = same.filter(({ change, cause }) => change === cause).map(({ change }) => change.reach);
    const followers = same.filter(({ change, cause }) => change !== cause && !change.isPart);
    return {
      ...told,
      breaking: told.breaking && told.allowed === undefined,
      review: told.review === true && told.allowed === undefined,
      reach: mergedReach([...new Set([...own, told.reach])]),
      targets: [...new Set(same.map(({ target }) => target))],
      alsoChanges: [...new Set(followers.map(({ change }) => ownerOf(change)))].filter((name) => name !== told.subject),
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

function mergedReach(all: readonly Reach[]): Reach {
  const reaching = all.filter(({ path }) => path !== null);
  const [first = UNREACHED] = reaching;
  if (reaching.length < 2) return first;
  const symbols = [...new Set(reaching.flatMap((each) => each.symbols))];
  const count = reaching.reduce((most, each) => Math.max(most, each.count), symbols.length);
  return { path: first.path, symbols: symbols.slice(0, MAX_REACH_NAMES), count };
}

/** Makes a function that gives the change under which another is told. Chains of causes can be long, so it remembers. */
function causeFinder(): (change: Change) => Change {
  const known = new Map<Change, Change>();
  return (change) => {
    const chain: Change[] = [];
    let cause = change;
    while (cause.follows !== undefined && isToldWith(cause, cause.follows) && !known.has(cause)) {
      chain.push(cause);
      cause = cause.follows;
    }
    cause = known.get(cause) ?? cause;
    for (const link of chain) known.set(link, cause);
    return cause;
  };
}

/**
 * Allowing a change does not allow what follows from it in other types, so that is then told under its own name. So is a
 * break whose cause is none.
 */
function isToldWith(change: Change, cause: Change): boolean {
  if (change.isPart) return true;
  if ((change.breaking || change.review) && !cause.breaking && (change.breaking || !cause.review)) return false;
  return cause.allowed === undefined || isOfOneSymbol(change.kind);
}

/** The change is the very one that its cause tells of: a variable's type, a version, or the undeclared symbols. */
function isOfOneSymbol(kind: ChangeKind): boolean {
  return kind === "undeclared-symbol-removed" || kind === "variable-size-changed" || kind === "symbol-version-removed";
}

function ownerOf({ kind, subject, aliases }: Change): string {
  return isOfOneSymbol(kind) ? subject : (aliases?.[0] ?? subject);
}

export function abiOutcome({ verdict, changes, notChecked, isStrict }: AbiResult): Outcome {
  const isInDoubt = notChecked.length > 0 || changes.some(({ review }) => review);
  return failedIf((isStrict && isInDoubt) || verdict === "breaking");
}
