// The one diff engine. Each function compares one level of two types, and returns what it found as data. A policy, such
// as compare's verdicts or abi's, follows the `pair` findings that matter to it and judges the differences.

import { type FunctionType, isRecord, type Type } from "../../../core/layout/model.js";
import { diffClassAbi } from "./classes.js";
import { diffElements } from "./containers.js";
import type { DiffContext } from "./context.js";
import { diffEnums } from "./enums.js";
import { type Finding, Findings, WHOLE_TYPE } from "./findings.js";
import { diffRecords } from "./records.js";
import type { Step } from "./steps.js";
import { diffValues } from "./values.js";

/** Compares a value of each type, through typedefs, arrays and pointers, as far as the first `pair`. */
export function diffTypes(from: Type, to: Type, context: DiffContext): Finding[] {
  const findings = new Findings();
  diffValues({ type: from }, { type: to }, WHOLE_TYPE, context, findings);
  return findings.list;
}

/** Compares the insides of the two types of a `pair` finding. A type that is only declared has none. */
export function diffPair(from: Type, to: Type, context: DiffContext): Finding[] {
  const findings = new Findings();
  if (isRecord(from) && isRecord(to)) {
    diffRecords(from, to, context, findings);
    diffClassAbi(from, to, context, findings);
    diffElements(from, to, context, findings);
  } else if (from.kind === "enum" && to.kind === "enum") diffEnums(from, to, context, findings);
  else if (from.kind === "function" && to.kind === "function") diffSignatures(from, to, context, findings);
  return findings.list;
}

function diffSignatures(from: FunctionType, to: FunctionType, context: DiffContext, findings: Findings): void {
  const compare = (a: Type, b: Type, step: Step): void =>
    diffValues({ type: a }, { type: b }, { ...WHOLE_TYPE, path: [step] }, context, findings);
  if (from.convention !== undefined && to.convention !== undefined && from.convention !== to.convention) {
    findings.differ(WHOLE_TYPE, "calling-convention", from.convention, to.convention);
  }
  compare(from.returns, to.returns, { kind: "result" });
  // C's `int f()` says nothing of its parameters. Debug info writes it as an ellipsis with no parameter before it.
  if ([from, to].some(({ variadic, parameters }) => variadic && parameters.length === 0)) return;
  if (from.variadic !== to.variadic) {
    findings.differ(WHOLE_TYPE, "variadic", from.variadic ? "variadic" : "fixed", to.variadic ? "variadic" : "fixed");
  }
  if (from.parameters.length !== to.parameters.length) {
    // Nothing says which parameter came or went, so comparing the others by place would report false differences.
    findings.differ(WHOLE_TYPE, "parameter-count", from.parameters.length, to.parameters.length);
    return;
  }
  for (const [index, parameter] of from.parameters.entries()) {
    compare(parameter, to.parameters[index] ?? parameter, { kind: "parameter", index });
  }
}
