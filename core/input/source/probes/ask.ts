// Compiles the probes for a list of questions, and copes with those that the compiler refuses.

import type { LayoutSet } from "../../../layout/model.js";
import { type Message, message } from "../../../support/message.js";
import { blamedProbes } from "../../../toolchain/compiler-messages.js";
import { describeEnding, excerptOf } from "../../../toolchain/process.js";
import type { Compilation } from "../compile/compilation.js";
import type { Job } from "../compile/job.js";
import { ENVIRONMENT_PREAMBLE, ENVIRONMENT_PROBE } from "./environment.js";
import type { AlignmentProbe } from "./plan.js";
import { probeFor, undefineNames } from "./probe-text.js";

/** A compiler's time and memory grow with the probes in a file, and gcc 12 crashed on 14,300 of them in C++. */
export const MAX_PROBES = { c: 5000, "c++": 2000 } as const;
/** One error may hide another, so a batch may have to be compiled several times. */
const MAX_ATTEMPTS = 8;
/** A batch of at most this size is given up, and not halved again, when the compiler fails and blames no probe. */
const SMALLEST_BATCH = 250;
const INSTANTIATING = "instantiate the templates in";

export interface AnsweredBatch {
  /** The types of the compile, with the probes among them. */
  layouts: LayoutSet;
  /** The questions whose probes compiled, in the order of their indexes. */
  questions: readonly AlignmentProbe[];
}

/** Asks in batches of bounded size. Each compile describes only the probes and the types that they lead to. */
export async function* askInBatches(
  compilation: Compilation,
  questions: readonly AlignmentProbe[],
): AsyncGenerator<AnsweredBatch> {
  const batchCount = Math.ceil(questions.length / MAX_PROBES[compilation.settings.language]);
  const pending = split(questions, batchCount);
  for (let batch = pending.shift(); batch !== undefined; batch = pending.shift()) {
    const result = await ask(compilation, batch, "used");
    if (result === null) continue;
    if ("layouts" in result) yield result;
    else if (result.mayBeTooMany && batch.length > SMALLEST_BATCH) pending.unshift(...split(batch, 2));
    // The other batches would most likely fail in the same way.
    else return warnOfFailure(compilation, result);
  }
}

/** Asks in one compile, which describes all the types of the source. Null when that gives no answer. */
export async function askAtOnce(
  compilation: Compilation,
  questions: readonly AlignmentProbe[],
): Promise<AnsweredBatch | null> {
  const result = await ask(compilation, questions, "all");
  if (result === null || "layouts" in result) return result;
  warnOfFailure(compilation, result);
  return null;
}

/** One compile, with a probe for each question and those for the environment. */
export function jobWithProbes(
  compilation: Compilation,
  questions: readonly AlignmentProbe[],
  describes: "all" | "used",
): Job {
  const isUsed = describes === "used" || compilation.settings.language === "c++";
  const probes = questions.map((question, index) => probeFor(question, index, compilation, isUsed));
  return compilation.debugInfoJob(
    [...ENVIRONMENT_PREAMBLE, ...undefineNames(questions)],
    [ENVIRONMENT_PROBE, ...probes],
    describes,
  );
}

interface FailedBatch {
  reason: Message;
  mayBeTooMany: boolean;
}

/** Null when the compiler refused every probe. */
async function ask(
  compilation: Compilation,
  batch: readonly AlignmentProbe[],
  describes: "all" | "used",
): Promise<AnsweredBatch | FailedBatch | null> {
  let questions = batch;
  for (let attempt = 1; questions.length > 0; attempt++) {
    const job = jobWithProbes(compilation, questions, describes);
    const result = await compilation.layoutsFrom(describes === "all" ? { ...job, purpose: INSTANTIATING } : job);
    if ("layouts" in result) return { layouts: result.layouts, questions };
    // A type that is local to a function, say, has no name out here. It keeps the alignment that was inferred.
    const blamed = blamedProbes(result.failure);
    const remaining = questions.filter((_, index) => !blamed.has(index + 1));
    if (remaining.length === questions.length || attempt === MAX_ATTEMPTS) {
      const { outcome, stderr } = result.failure;
      const reason = message`the compiler ${describeEnding(result.failure)} when asked for them:\n${excerptOf(stderr, 3)}`;
      return { reason, mayBeTooMany: outcome !== "timed-out" };
    }
    questions = remaining;
  }
  return null;
}

function warnOfFailure({ source, warnings }: Compilation, { reason }: FailedBatch): void {
  const text = message`some alignments in ${source.name} are inferred, not measured, because ${reason}`;
  warnings.push({ code: "inferred-alignment", text });
}

function split<Item>(items: readonly Item[], count: number): Item[][] {
  const size = Math.ceil(items.length / count);
  return Array.from({ length: count }, (_, index) => items.slice(index * size, (index + 1) * size));
}
