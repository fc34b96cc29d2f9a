// Decides whether a comparison fails a CI job.

import { canonicalName } from "../../core/layout/canonical-name.js";
import { plainNames } from "../../core/layout/selection.js";
import type { CompareResult } from "./groups.js";
import { severity } from "./verdict.js";

export const FAIL_ON = ["repackable", "incompatible", "never"] as const;
export type FailOn = (typeof FAIL_ON)[number];

/** The last two keep a gate from opening because what it guards has gone. */
export type GateFailure = { kind: "verdict" } | { kind: "type-removed"; name: string } | { kind: "nothing-in-common" };

export function gateFailure(result: CompareResult, failOn: FailOn, askedTypes: readonly string[]): GateFailure | null {
  if (failOn === "never") return null;
  const asked = plainNames(askedTypes).map(canonicalName);
  const lost = result.removed.find(({ name }) => asked.includes(canonicalName(name)));
  if (lost !== undefined) return { kind: "type-removed", name: lost.name };
  const judged = [...result.types, ...(result.functions?.compared ?? [])];
  if (judged.length === 0) return { kind: "nothing-in-common" };
  return judged.some(({ verdict }) => severity(verdict) >= severity(failOn)) ? { kind: "verdict" } : null;
}
