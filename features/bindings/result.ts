// What `bindings` finds, over all targets.

import type { SourceLocation } from "../../core/layout/model.js";
import type { Outcome } from "../../core/support/outcome.js";
import type { Category } from "./model.js";

export const MISMATCH_KINDS = {
  size: "A type or a member has another size than in C",
  offset: "A member has another offset than in C",
  "member-order": "Two members have changed places",
  "member-missing": "The binding lacks a member",
  "member-extra": "The binding has a member that C lacks",
  representation: "The language does not lay a struct out as C does",
  "value-kind": "A value is of another kind than in C, such as an integer for a float",
  pointee: "A pointer leads to a value of another size or kind",
  parameter: "A parameter has another width or kind",
  result: "A result has another width or kind",
  "missing-restype": "A ctypes function needs a restype, and has none",
  "parameter-count": "A function has another number of parameters",
  "calling-convention": "A function has another calling convention",
  constant: "A constant or an enumerator has another value",
} as const;
export type MismatchKind = keyof typeof MISMATCH_KINDS;

export type NoteKind =
  "signedness" | "alignment" | "regrouped" | "opaque" | "pointer-type" | "undeclared" | "unused-result";

export interface BindingFinding<Kind = MismatchKind | NoteKind> {
  kind: Kind;
  category: Category;
  /** The name in C of the type, function or constant. */
  subject: string;
  /** The member, the parameter or the result that it is about. */
  part: string | null;
  /** The name of the subject's partner in the bindings. */
  binding: string;
  /** The figures may differ between targets, so each sentence has the targets that it is true for. */
  details: { text: string; targets: string[] }[];
  targets: string[];
  headerLocation: SourceLocation | null;
  bindingLocation: SourceLocation | null;
  /** The type, in the bindings' language, that would be right on all targets. */
  rightType: string | null;
}

export interface NotChecked {
  subject: string;
  reason: string;
  targets: string[];
}

/** The first four count the declarations of the bindings, and the last those of the header. */
export interface Counts {
  agree: number;
  mismatch: number;
  notChecked: number;
  onlyInBindings: number;
  onlyInHeader: number;
}

export interface BindingsResult {
  /** The header and the bindings, as the user named them. */
  names: [string, string];
  targets: string[];
  counts: Record<Category, Counts>;
  mismatches: BindingFinding<MismatchKind>[];
  notes: BindingFinding<NoteKind>[];
  notChecked: NotChecked[];
  /** The declarations of the bindings that found no partner on any target. */
  unpaired: Record<Category, string[]>;
}

export function isMismatchKind(kind: MismatchKind | NoteKind): kind is MismatchKind {
  return Object.hasOwn(MISMATCH_KINDS, kind);
}

export function bindingsOutcome({ mismatches, counts }: BindingsResult): Outcome {
  if (mismatches.length > 0) return "failed";
  return Object.values(counts).some(({ agree }) => agree > 0) ? "passed" : "incomplete";
}
