// Finds the pairs whose expected files are due, and stores what a compiler gave for one. Both kinds of case share this.

import { mkdirSync } from "node:fs";
import type { Family } from "../core/layout/provenance.js";
import { removeAbandonedWrites, writeAtomically } from "../core/support/atomic-write.js";
import { rootReasonOf } from "../core/support/errors.js";
import { message, option } from "../core/support/message.js";
import type { Target } from "../core/targets/targets.js";
import type { Case, CaseInput } from "../suite/case.js";
import type { Selected } from "../suite/selection.js";
import { type CompileFailure, failureFrom } from "./compile.js";
import { freshnessOf } from "./freshness.js";
import { type PairState, pairState } from "./generation.js";

export interface GeneratorSettings {
  batch: boolean;
  allowStandIn: boolean;
  timeoutSeconds: number;
  jobs?: number;
  onPairDone(): void;
}

/** A pair that is to be compiled. Its `state` is filled in once it has been. */
export interface DuePair {
  testCase: Case;
  input: CaseInput;
  target: Target;
  state: PairState;
}

/** `text` makes the expected file. It is given the family that compiled, if that only stood in. */
export type Measured = { family: Family; text(standIn: Family | null): string } | CompileFailure;

export function planCase({ testCase, targets }: Selected, force: boolean): { states: PairState[]; due: DuePair[] } {
  const pairs = targets.map((target) => ({ target, state: pairState(testCase, target, "current") }));
  const states = pairs.map(({ state }) => state);
  if (pairs.length === 0) return { states, due: [] };
  try {
    removeAbandonedWrites(testCase.outputFolder);
    const input = testCase.readInput();
    const due = pairs.filter(({ target }) => force || !freshnessOf(testCase, input, target).startsWith("current"));
    return { states, due: due.map((pair) => ({ ...pair, testCase, input })) };
  } catch (error) {
    for (const state of states) Object.assign(state, failed(failureFrom(error)));
    return { states, due: [] };
  }
}

export function finishPair(pair: DuePair, result: Measured, settings: GeneratorSettings): void {
  Object.assign(pair.state, "message" in result ? failed(result) : store(pair, result, settings.allowStandIn));
  settings.onPairDone();
}

type StateChange = Pick<PairState, "status" | "standIn" | "failure">;

function store(pair: DuePair, result: Exclude<Measured, CompileFailure>, allowStandIn: boolean): StateChange {
  const { testCase, input, target, state } = pair;
  const standIn = result.family === state.compiler ? null : result.family;
  if (standIn !== null && !allowStandIn) {
    const text = message`only a stand-in (${standIn} for ${state.compiler}) is installed, and ${option("standIn", "--no-stand-in")} refuses it. 'truelayout doctor' says what to install.`;
    return failed({ message: text, isUnavailable: false });
  }
  // The old file is looked at only now, since another run may have written it in the meantime.
  if (standIn !== null && freshnessOf(testCase, input, target) === "current") return { status: "kept" };
  const text = result.text(standIn);
  try {
    mkdirSync(testCase.outputFolder, { recursive: true });
    writeAtomically(state.file, text);
  } catch (error) {
    const reason = `cannot write into ${testCase.outputFolder}: ${rootReasonOf(error)}`;
    return failed({ message: reason, isUnavailable: false });
  }
  return { status: "generated", ...(standIn && { standIn }) };
}

function failed({ message: text, isUnavailable, isRejection }: CompileFailure): StateChange {
  return { status: "failed", failure: { message: text, isUnavailable, isRejection } };
}
