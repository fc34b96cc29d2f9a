// Counts the verdicts on types, and puts the counts into words.

import { printable } from "../../core/support/printable.js";
import type { TypeCounts, TypeVerdict } from "./judgement.js";

/** A reason that a calculator gave, and the number of types that it gave it for. */
export interface UnsupportedReason {
  reason: string;
  count: number;
}

const SHOWN_REASONS = 12;
const MAX_REASON_LENGTH = 200;

export class Tally {
  readonly counts: TypeCounts = { agreed: 0, disagreed: 0, unsupported: 0, unanswered: 0 };
  private readonly countsByReason = new Map<string, number>();

  add(verdicts: Iterable<Pick<TypeVerdict, "status" | "reason">>): void {
    for (const { status, reason } of verdicts) {
      this.counts[status]++;
      if (status === "unanswered") this.counts.disagreed++;
      if (reason !== undefined) this.countsByReason.set(reason, (this.countsByReason.get(reason) ?? 0) + 1);
    }
  }

  reasons(): UnsupportedReason[] {
    return commonestFirst([...this.countsByReason].map(([reason, count]) => ({ reason, count })));
  }
}

/** Adds up the counts of equal reasons, and sorts them. */
export function commonestFirst(reasons: readonly UnsupportedReason[]): UnsupportedReason[] {
  const totals = new Map<string, number>();
  for (const { reason, count } of reasons) totals.set(reason, (totals.get(reason) ?? 0) + count);
  return [...totals]
    .map(([reason, count]) => ({ reason, count }))
    .sort((a, b) => b.count - a.count || (a.reason < b.reason ? -1 : 1));
}

/** Gives a paragraph that ends with a blank line, or nothing when there are no reasons. */
export function describeReasons(reasons: readonly UnsupportedReason[]): string {
  if (reasons.length === 0) return "";
  const rest = reasons.slice(SHOWN_REASONS);
  const others = { reason: `for ${rest.length} other reasons`, count: rest.reduce((sum, { count }) => sum + count, 0) };
  const rows = rest.length > 1 ? [...reasons.slice(0, SHOWN_REASONS), others] : reasons;
  const width = Math.max(...rows.map(({ count }) => String(count).length));
  const lines = rows.map(({ reason, count }) => `  ${String(count).padStart(width)}  ${shownReason(reason)}\n`);
  return `Unsupported types:\n${lines.join("")}\n`;
}

export function shownReason(reason: string): string {
  return printable(reason.length > MAX_REASON_LENGTH ? `${reason.slice(0, MAX_REASON_LENGTH)}...` : reason);
}

/** The words that follow a count of disagreements. */
export function withNoAnswer(unanswered: number): string {
  return unanswered === 0 ? "" : ` (${unanswered} with no answer)`;
}
