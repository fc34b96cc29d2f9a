import { mkdirSync } from "node:fs";
import { annotate } from "../cly/annotate.js";
import type { Case, CaseInput } from "../suite/case.js";
import { withTrailer } from "../suite/expected-file.js";
import type { Selected } from "../suite/selection.js";
import { freshnessOf } from "../suite/stale.js";
import type { Suite } from "../suite/suite.js";
import { removeAbandonedWrites, writeAtomically } from "../support/atomic-write.js";
import { rootReasonOf } from "../support/errors.js";
import { groupBy } from "../support/group.js";
import { forEachInParallel } from "../support/parallel.js";
import type { Target } from "../targets/targets.js";
import { compilerProgram } from "../toolchain/compiler-script.js";
import { type CompileFailure, compileCases, failureFrom, type Outcome } from "./compile.js";
import { type Translation, translate } from "./translate.js";

// Bounds the memory of the compiler and of the reader. The whole of repr-c's suite makes under 1 MiB of C.
const MAX_BATCH_CHARACTERS = 8 * 2 ** 20;

export interface GenerateOptions {
  force: boolean;
  batch: boolean;
  allowStandIn: boolean;
  timeoutSeconds: number;
  jobs?: number;
  onProgress?: (done: number, total: number) => void;
}

export interface PairFailure extends CompileFailure {
  case: string;
  target: string;
}

export interface Generation {
  written: number;
  /** Left alone, because they are current. */
  current: number;
  /** Of those written: the number that each stand-in made, by `clang for gcc` and the like. */
  standIns: Map<string, number>;
  /** Current files from a real compiler, which a stand-in did not replace. */
  kept: number;
  failures: PairFailure[];
}

interface Pair {
  testCase: Case;
  input: CaseInput;
  translation: Translation;
  target: Target;
}

export async function generate(
  suite: Suite,
  selection: readonly Selected[],
  options: GenerateOptions,
): Promise<Generation> {
  const generation: Generation = { written: 0, current: 0, standIns: new Map(), kept: 0, failures: [] };
  const pairs = selection.flatMap((selected, index) => pairsToRun(selected, index, options.force, generation));
  if (pairs.length === 0) return generation;
  const program = compilerProgram(suite.compiler, suite.folder, options.timeoutSeconds);
  let done = 0;
  options.onProgress?.(done, pairs.length);
  await forEachInParallel(
    options.batch ? intoBatches(pairs) : pairs.map((pair): Batch => [pair]),
    options.jobs,
    (batch) => {
      const [{ target, testCase }] = batch;
      const pairOf = new Map(batch.map((pair) => [pair.translation, pair]));
      const toolchain = { program, target, compiler: testCase.compilerFor(target) };
      return compileCases(toolchain, [...pairOf.keys()], (translation, outcome) => {
        const pair = pairOf.get(translation);
        const failure = pair === undefined ? null : store(pair, outcome, options.allowStandIn, generation);
        if (pair && failure) generation.failures.push({ ...failure, case: pair.testCase.name, target: target.name });
        options.onProgress?.(++done, pairs.length);
      });
    },
  );
  return generation;
}

function pairsToRun({ testCase, targets }: Selected, index: number, force: boolean, generation: Generation): Pair[] {
  let due = targets;
  try {
    if (targets.length === 0) return [];
    removeAbandonedWrites(testCase.outputFolder);
    const input = testCase.readInput();
    if (!force) due = targets.filter((target) => !freshnessOf(testCase, input, target).startsWith("current"));
    generation.current += targets.length - due.length;
    if (due.length === 0) return [];
    const translation = translate(testCase.parse(input), index);
    return due.map((target) => ({ testCase, input, translation, target }));
  } catch (error) {
    const failure = failureFrom(error);
    for (const target of due) generation.failures.push({ ...failure, case: testCase.name, target: target.name });
    return [];
  }
}

type Batch = [Pair, ...Pair[]];

function intoBatches(pairs: readonly Pair[]): Batch[] {
  const byCall = groupBy(pairs, ({ testCase, target }) => `${target.name} ${testCase.compilerFor(target)}`);
  return [...byCall.values()].flatMap((group) => {
    let characters = 0;
    const partOf = ({ translation }: Pair): number => {
      characters += translation.code.length;
      return Math.floor(characters / MAX_BATCH_CHARACTERS);
    };
    return [...groupBy(group, partOf).values()];
  });
}

function store(pair: Pair, outcome: Outcome, allowStandIn: boolean, generation: Generation): CompileFailure | null {
  if ("message" in outcome) return outcome;
  const { testCase, input, target, translation } = pair;
  const asked = testCase.compilerFor(target);
  const standIn = outcome.family === asked ? null : outcome.family;
  if (standIn !== null && !allowStandIn) {
    const message = `only a stand-in (${standIn} for ${asked}) is at hand, and --no-stand-in refuses it. 'truelayout doctor' says what to install.`;
    return { message, isUnavailable: false };
  }
  // Looked at only now, since another run may have written the file meanwhile.
  if (standIn !== null && freshnessOf(testCase, input, target) === "current") {
    generation.kept++;
    return null;
  }
  const text = withTrailer(annotate(translation.document, outcome.evaluation, "expected-file"), standIn, input.hash);
  try {
    mkdirSync(testCase.outputFolder, { recursive: true });
    writeAtomically(testCase.expectedPath(target), text);
  } catch (error) {
    return { message: `cannot write into ${testCase.outputFolder}: ${rootReasonOf(error)}`, isUnavailable: false };
  }
  generation.written++;
  const label = `${standIn} for ${asked}`;
  if (standIn !== null) generation.standIns.set(label, (generation.standIns.get(label) ?? 0) + 1);
  return null;
}
