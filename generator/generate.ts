// Compiles the pairs whose expected files are due, and writes those files.

import { mkdirSync } from "node:fs";
import { annotate } from "../core/cly/annotate.js";
import { removeAbandonedWrites, writeAtomically } from "../core/support/atomic-write.js";
import { rootReasonOf } from "../core/support/errors.js";
import { groupBy } from "../core/support/group.js";
import { message, option } from "../core/support/message.js";
import { forEachInParallel } from "../core/support/parallel.js";
import type { Target } from "../core/targets/targets.js";
import { compilerProgram } from "../core/toolchain/compiler-script.js";
import type { Case, CaseInput } from "../suite/case.js";
import { withTrailer } from "../suite/expected-file.js";
import type { Selected } from "../suite/selection.js";
import { freshnessOf } from "../suite/stale.js";
import type { Suite } from "../suite/suite.js";
import { type CompileFailure, type CompileResult, compileCases, failureFrom } from "./compile.js";
import { type PairState, pairState } from "./generation.js";
import { type Translation, translate } from "./translate.js";

// This bounds the memory of the compiler and of the reader. The whole of repr-c's suite makes under 1 MiB of C.
const MAX_BATCH_CHARACTERS = 8 * 2 ** 20;

export interface GeneratorSettings {
  force: boolean;
  batch: boolean;
  allowStandIn: boolean;
  timeoutSeconds: number;
  jobs?: number;
  onProgress?: (done: number, total: number) => void;
}

/** A pair that is to be compiled. Its `state` is filled in once it has been. */
interface DuePair {
  testCase: Case;
  input: CaseInput;
  translation: Translation;
  target: Target;
  state: PairState;
}

type Batch = [DuePair, ...DuePair[]];
type StateChange = Pick<PairState, "status" | "standIn" | "failure">;

export async function generatePairs(
  suite: Suite,
  selection: readonly Selected[],
  settings: GeneratorSettings,
): Promise<PairState[]> {
  const plans = selection.map((selected, index) => planCase(selected, index, settings.force));
  const due = plans.flatMap((plan) => plan.due);
  if (due.length > 0) await compileAndStore(suite, due, settings);
  return plans.flatMap(({ states }) => states);
}

/** Finds which of a case's pairs are due, and translates the case to C if any is. */
function planCase(
  { testCase, targets }: Selected,
  index: number,
  force: boolean,
): { states: PairState[]; due: DuePair[] } {
  const pairs = targets.map((target) => ({ target, state: pairState(testCase, target, "current") }));
  const states = pairs.map(({ state }) => state);
  if (pairs.length === 0) return { states, due: [] };
  let due = pairs;
  try {
    removeAbandonedWrites(testCase.outputFolder);
    const input = testCase.readInput();
    if (!force) due = pairs.filter(({ target }) => !freshnessOf(testCase, input, target).startsWith("current"));
    if (due.length === 0) return { states, due: [] };
    const translation = translate(testCase.parse(input), index);
    return { states, due: due.map((pair) => ({ ...pair, testCase, input, translation })) };
  } catch (error) {
    for (const { state } of due) Object.assign(state, failed(failureFrom(error)));
    return { states, due: [] };
  }
}

async function compileAndStore(suite: Suite, pairs: readonly DuePair[], settings: GeneratorSettings): Promise<void> {
  const program = compilerProgram(suite.compiler, suite.folder, settings.timeoutSeconds);
  const batches = settings.batch ? intoBatches(pairs) : pairs.map((pair): Batch => [pair]);
  let done = 0;
  settings.onProgress?.(done, pairs.length);
  await forEachInParallel(batches, settings.jobs, (batch) => {
    const [{ target, state }] = batch;
    const pairOf = new Map(batch.map((pair) => [pair.translation, pair]));
    return compileCases({ program, target, compiler: state.compiler }, [...pairOf.keys()], (translation, result) => {
      const pair = pairOf.get(translation);
      if (pair !== undefined) Object.assign(pair.state, store(pair, result, settings.allowStandIn));
      settings.onProgress?.(++done, pairs.length);
    });
  });
}

function intoBatches(pairs: readonly DuePair[]): Batch[] {
  const byCall = groupBy(pairs, ({ state }) => `${state.target} ${state.compiler}`);
  return [...byCall.values()].flatMap((group) => {
    let characters = 0;
    const partOf = ({ translation }: DuePair): number => {
      characters += translation.code.length;
      return Math.floor(characters / MAX_BATCH_CHARACTERS);
    };
    return [...groupBy(group, partOf).values()];
  });
}

function store(pair: DuePair, result: CompileResult, allowStandIn: boolean): StateChange {
  if ("message" in result) return failed(result);
  const { testCase, input, target, translation, state } = pair;
  const standIn = result.family === state.compiler ? null : result.family;
  if (standIn !== null && !allowStandIn) {
    const text = message`only a stand-in (${standIn} for ${state.compiler}) is at hand, and ${option("standIn", "--no-stand-in")} refuses it. 'truelayout doctor' says what to install.`;
    return failed({ message: text, isUnavailable: false });
  }
  // The old file is looked at only now, since another run may have written it meanwhile.
  if (standIn !== null && freshnessOf(testCase, input, target) === "current") return { status: "kept" };
  const text = withTrailer(annotate(translation.document, result.evaluation, "expected-file"), standIn, input.hash);
  try {
    mkdirSync(testCase.outputFolder, { recursive: true });
    writeAtomically(state.file, text);
  } catch (error) {
    const reason = `cannot write into ${testCase.outputFolder}: ${rootReasonOf(error)}`;
    return failed({ message: reason, isUnavailable: false });
  }
  return { status: "generated", ...(standIn && { standIn }) };
}

function failed({ message: text, isUnavailable }: CompileFailure): StateChange {
  return { status: "failed", failure: { message: text, isUnavailable } };
}
