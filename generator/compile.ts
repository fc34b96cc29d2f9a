// Compiles many cases for one target in a single call. When the compiler rejects one, the others are compiled again.

import { ClyError } from "../core/cly/errors.js";
import type { Evaluation } from "../core/cly/evaluate.js";
import type { Family } from "../core/layout/provenance.js";
import { TruelayoutError } from "../core/support/errors.js";
import type { Message } from "../core/support/message.js";
import { plural } from "../core/support/printable.js";
import type { Target } from "../core/targets/targets.js";
import type { Retry } from "../core/toolchain/process.js";
import { call, describeFailure, type Program } from "../core/toolchain/protocol.js";
import { CompiledObject } from "./compiled-object.js";
import { blameCases } from "./diagnostics.js";
import { measure } from "./measure.js";
import { PRELUDE } from "./prelude.js";
import type { Translation } from "./translate.js";

const MAX_OBJECT_BYTES = 2 ** 30;
const WITHOUT_REJECTED = { remedy: "drop-rejected-cases", reason: "the compiler rejected some cases, now left out" };
const IN_HALVES = {
  remedy: "halve-batch",
  reason: "the compiler failed and named no case, so the batch is now halved",
};

export interface CompileSetup {
  program: Program;
  target: Target;
  /** The family that is asked for. A stand-in may answer. */
  compiler: Family;
}

export interface CompileFailure {
  message: Message;
  /** No compiler could be started at all. */
  isUnavailable: boolean;
  /** The compiler works, and this case is not valid for its target. */
  isRejection?: boolean;
}

export type CompileResult = { family: Family; evaluation: Evaluation } | CompileFailure;

/** Calls `report` once for each translation, as soon as its outcome is known. */
export async function compileCases(
  setup: CompileSetup,
  translations: readonly Translation[],
  report: (translation: Translation, outcome: CompileResult) => void,
): Promise<void> {
  const pending = [translations];
  let compilerWorks = false;
  let retry: Retry | null = null;
  for (let batch = pending.pop(); batch !== undefined; batch = pending.pop()) {
    if (batch.length === 0) continue;
    const result = await compileTogether(setup, batch, retry);
    if (result instanceof CompiledObject) {
      compilerWorks = true;
      for (const translation of batch) report(translation, measured(setup, translation, result));
      continue;
    }
    const blamed = blameCases(result.said, batch);
    retry = blamed.size > 0 ? WITHOUT_REJECTED : IN_HALVES;
    for (const [translation, errors] of blamed) {
      report(translation, { message: `the compiler rejected it:\n${errors}`, isUnavailable: false, isRejection: true });
    }
    if (blamed.size > 0) {
      pending.push(batch.filter((translation) => !blamed.has(translation)));
      continue;
    }
    // The messages name no case, so the batch is halved to find it, unless the compiler fails even on an empty file.
    if (batch.length > 1 && !result.isUnavailable) {
      compilerWorks ||= "family" in (await identify(setup));
    }
    if (batch.length > 1 && compilerWorks)
      pending.push(batch.slice(batch.length >> 1), batch.slice(0, batch.length >> 1));
    else for (const translation of batch) report(translation, result);
  }
}

/** Finds which compiler is really used, by compiling a file with no case in it. */
export function identify(setup: CompileSetup): Promise<{ family: Family; version: number } | CompileFailure> {
  return compileTogether(setup, []);
}

function hasRequiredAlignment({ systemCompiler }: Target): boolean {
  return systemCompiler === "msvc";
}

async function compileTogether(
  { program, target, compiler }: CompileSetup,
  batch: readonly Translation[],
  retry: Retry | null = null,
): Promise<CompiledObject | (CompileFailure & { said: string })> {
  const cases = batch.map(({ code, requiredCode }) => (hasRequiredAlignment(target) ? code + requiredCode : code));
  const purpose = batch.length === 0 ? "identify the compiler" : `compile ${plural(batch.length, "case")}`;
  const answer = await call(program, {
    compiler,
    target: target.name,
    input: { name: "input.c", content: PRELUDE + cases.join("") },
    outputName: compiler === "msvc" ? "output.pdb" : "output.o",
    outputLimit: MAX_OBJECT_BYTES,
    why: { purpose: `${purpose} for ${target.name}`, retry },
  });
  if (answer.outcome !== "ok") {
    return { message: describeFailure(answer), isUnavailable: answer.outcome === "unavailable", said: answer.said };
  }
  try {
    return new CompiledObject(answer.bytes, target);
  } catch (error) {
    return { ...failureFrom(error), said: "" };
  }
}

function measured({ target }: CompileSetup, translation: Translation, object: CompiledObject): CompileResult {
  try {
    return { family: object.family, evaluation: measure(translation, object, hasRequiredAlignment(target)) };
  } catch (error) {
    return { ...failureFrom(error), isRejection: error instanceof ClyError };
  }
}

/** Turns one of our own errors into a failure. Any other error is a bug, and is thrown again. */
export function failureFrom(error: unknown): CompileFailure {
  if (error instanceof TruelayoutError) return { message: error.text, isUnavailable: false };
  throw error;
}
