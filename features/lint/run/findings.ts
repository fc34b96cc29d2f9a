// What running a check yields.
import type { RecordType, SourceLocation } from "../../../core/layout/model.js";
import { groupBy } from "../../../core/support/group.js";

export interface Finding {
  check: string;
  type: string;
  member: string | null;
  message: string;
  notes: readonly string[];
  /** When the debug info gives no source location, this holds the input's name and no line. */
  location: SourceLocation;
  input: string;
  targets: string[];
  details: Readonly<Record<string, unknown>>;
  /** `order` lists the members' present indexes in their new order. */
  fix: { record: RecordType; order: readonly number[] } | null;
}

/** A check threw on one input. `type` and `reason` are of the first error, and `count` says how many there were. */
export interface CheckFailure {
  check: string;
  input: string;
  type: string | null;
  reason: string;
  count: number;
}

/** Two findings that would print alike have the same identity. */
export function identityOf({ check, type, message, notes, location: { file, line, column } }: Finding): string {
  return [check, type, message, notes, file, line, column].join("\0");
}

/** Merges the repeats that come when several inputs include one header. */
export function distinctFindings(findings: readonly Finding[]): Finding[] {
  return [...groupBy(findings, identityOf).values()].map((group) => ({
    ...group[0],
    targets: [...new Set(group.flatMap(({ targets }) => targets))],
  }));
}
