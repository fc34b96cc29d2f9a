import type { SourceLocation } from "../../../core/layout/model.js";
import type { Outcome } from "../../../core/support/outcome.js";
import type { JsonWarning } from "../../../core/support/warnings.js";
import { type BindingFinding, type BindingsResult, bindingsOutcome } from "../result.js";
import { messageOf } from "./wording.js";

export interface JsonBindingFinding {
  /** docs/bindings.md lists the kinds. Later releases may add more. */
  kind: string;
  category: "types" | "functions" | "constants";
  /** The name in C of the type, function or constant. */
  subject: string;
  /** The member, the parameter or the result that it is about. */
  part: string | null;
  /** The name of the subject's partner in the bindings. */
  binding: string;
  message: string;
  /** The targets on which it happens. */
  targets: string[];
  headerLocation: { file: string; line: number | null } | null;
  bindingLocation: { file: string; line: number | null } | null;
  /** The type, in the bindings' language, that would be right on all the targets, if there is one. */
  rightType: string | null;
}

export interface BindingsDocument {
  version: 1;
  outcome: Outcome;
  targets: string[];
  /** Each declaration of the bindings counts once, by the worst that any target says of it. */
  counts: Record<
    JsonBindingFinding["category"],
    { agree: number; mismatch: number; notChecked: number; onlyInBindings: number; onlyInHeader: number }
  >;
  mismatches: JsonBindingFinding[];
  notes: JsonBindingFinding[];
  notChecked: { subject: string; reason: string; targets: string[] }[];
  /** The names in the bindings that found no partner. */
  unpaired: Record<JsonBindingFinding["category"], string[]>;
  warnings: JsonWarning[];
}

export function bindingsDocument(result: BindingsResult, warnings: JsonWarning[]): BindingsDocument {
  const { targets, counts, notChecked, unpaired } = result;
  const [mismatches, notes] = [result.mismatches.map(toJson), result.notes.map(toJson)];
  return {
    version: 1,
    outcome: bindingsOutcome(result),
    targets,
    counts,
    mismatches,
    notes,
    notChecked,
    unpaired,
    warnings,
  };
}

function toJson(finding: BindingFinding): JsonBindingFinding {
  const { kind, category, subject, part, binding, targets, rightType } = finding;
  const place = (location: SourceLocation | null) => location && { file: location.file, line: location.line };
  const locations = { headerLocation: place(finding.headerLocation), bindingLocation: place(finding.bindingLocation) };
  return { kind, category, subject, part, binding, message: messageOf(finding), targets, ...locations, rightType };
}
