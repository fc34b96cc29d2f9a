// Decides whether a comparison fails a CI job.

import { canonicalName } from "../../core/layout/canonical-name.js";
import { plainNames } from "../../core/layout/selection.js";
import { failedIf, type Outcome } from "../../core/support/outcome.js";
import type { CompareResult } from "./groups.js";
import { severity } from "./verdict.js";

export const FAIL_ON = ["repackable", "incompatible", "never"] as const;
export type FailOn = (typeof FAIL_ON)[number];

/** The last two keep a gate from opening because what it guards has gone. */
type GateFailure = { kind: "verdict" } | { kind: "type-removed"; name: string } | { kind: "nothing-in-common" };

export interface GatedResult extends CompareResult {
  outcome: Outcome;
  /** Why the outcome is "failed". */
  failure: GateFailure | null;
}

export function applyGate(result: CompareResult, failOn: FailOn, askedTypes: readonly string[]): GatedResult {
  const failure = gateFailure(result, failOn, askedTypes);
  return { ...result, outcome: failedIf(failure !== null), failure };
}

function gateFailure(result: CompareResult, failOn: FailOn, askedTypes: readonly string[]): GateFailure | null {
  if (failOn === "never") return null;
  const asked = plainNames(askedTypes).map(canonicalName);
  const lost = result.removed.find(({ name }) => asked.includes(canonicalName(name)));
  if (lost !== undefined) return { kind: "type-removed", name: lost.name };
  const judged = [...result.types, ...(result.functions?.compared ?? [])];
  if (judged.length === 0) return { kind: "nothing-in-common" };
  return judged.some(({ verdict }) => severity(verdict) >= severity(failOn)) ? { kind: "verdict" } : null;
}
