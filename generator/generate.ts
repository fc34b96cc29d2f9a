// Compiles the due pairs of the cases that are written in cly, and writes their expected files.

import { annotate } from "../core/cly/annotate.js";
import { groupBy } from "../core/support/group.js";
import { forEachInParallel } from "../core/support/parallel.js";
import { compilerProgram } from "../core/toolchain/compiler-script.js";
import { withTrailer } from "../suite/expected-file.js";
import type { Suite } from "../suite/suite.js";
import { type CompileResult, compileCases, failureFrom } from "./compile.js";
import { type DuePair, finishPair, type GeneratorSettings, type Measured } from "./due-pairs.js";
import { type Translation, translate } from "./translate.js";

// This bounds the memory of the compiler and of the reader. The whole of repr-c's suite makes under 1 MiB of C.
const MAX_BATCH_CHARACTERS = 8 * 2 ** 20;

type TranslatedPair = DuePair & { translation: Translation };
type Batch = [TranslatedPair, ...TranslatedPair[]];

export async function generateClyPairs(
  suite: Suite,
  due: readonly DuePair[],
  settings: GeneratorSettings,
): Promise<void> {
  const cases = [...groupBy(due, ({ testCase }) => testCase).values()];
  const pairs = cases.flatMap((group, index): TranslatedPair[] => {
    const [{ testCase, input }] = group;
    try {
      const translation = translate(testCase.parse(input), index);
      return group.map((pair) => ({ ...pair, translation }));
    } catch (error) {
      for (const pair of group) finishPair(pair, failureFrom(error), settings);
      return [];
    }
  });
  if (pairs.length === 0) return;
  const program = compilerProgram(suite.compiler, suite.folder, settings.timeoutSeconds);
  const batches = settings.batch ? intoBatches(pairs) : pairs.map((pair): Batch => [pair]);
  await forEachInParallel(batches, settings.jobs, (batch) => {
    const [{ target, state }] = batch;
    const pairOf = new Map(batch.map((pair) => [pair.translation, pair]));
    return compileCases({ program, target, compiler: state.compiler }, [...pairOf.keys()], (translation, result) => {
      const pair = pairOf.get(translation);
      if (pair !== undefined) finishPair(pair, measured(pair, result), settings);
    });
  });
}

function intoBatches(pairs: readonly TranslatedPair[]): Batch[] {
  const byCall = groupBy(pairs, ({ state }) => `${state.target} ${state.compiler}`);
  return [...byCall.values()].flatMap((group) => {
    let characters = 0;
    const partOf = ({ translation }: TranslatedPair): number => {
      characters += translation.code.length;
      return Math.floor(characters / MAX_BATCH_CHARACTERS);
    };
    return [...groupBy(group, partOf).values()];
  });
}

function measured({ translation, input }: TranslatedPair, result: CompileResult): Measured {
  if ("message" in result) return result;
  const annotated = annotate(translation.document, result.evaluation, "expected-file");
  return { family: result.family, text: (standIn) => withTrailer(annotated, standIn, input.hash) };
}
