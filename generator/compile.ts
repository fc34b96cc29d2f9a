// Compiles cases for one target, many in a call, so that one that is rejected does not spoil the rest.

import type { Evaluation } from "../cly/evaluate.js";
import type { Family } from "../layout/provenance.js";
import { TruelayoutError } from "../support/errors.js";
import type { Target } from "../targets/targets.js";
import { call, describeFailure, type Program } from "../toolchain/protocol.js";
import { CompiledObject } from "./compiled-object.js";
import { blameCases } from "./diagnostics.js";
import { measure } from "./measure.js";
import { PRELUDE } from "./prelude.js";
import type { Translation } from "./translate.js";

const MAX_OBJECT_BYTES = 2 ** 30;

export interface Toolchain {
  program: Program;
  target: Target;
  /** What `COMPILER` is set to. */
  compiler: Family;
}

export interface CompileFailure {
  message: string;
  /** No compiler could be started at all. */
  isUnavailable: boolean;
}

export type Outcome = { family: Family; evaluation: Evaluation } | CompileFailure;

/** Calls `report` once for each translation, as soon as its outcome is known. */
export async function compileCases(
  toolchain: Toolchain,
  translations: readonly Translation[],
  report: (translation: Translation, outcome: Outcome) => void,
): Promise<void> {
  const pending = [translations];
  let compilerWorks = false;
  for (let batch = pending.pop(); batch !== undefined; batch = pending.pop()) {
    if (batch.length === 0) continue;
    const result = await compileTogether(toolchain, batch);
    if (result instanceof CompiledObject) {
      compilerWorks = true;
      for (const translation of batch) report(translation, measured(toolchain, translation, result));
      continue;
    }
    const blamed = blameCases(result.said, batch);
    for (const [translation, errors] of blamed) {
      report(translation, { message: `the compiler rejected it:\n${errors}`, isUnavailable: false });
    }
    if (blamed.size > 0) {
      pending.push(batch.filter((translation) => !blamed.has(translation)));
      continue;
    }
    // Halving is futile with a compiler that fails on a file with no case in it.
    if (batch.length > 1 && !result.isUnavailable) {
      compilerWorks ||= "family" in (await identify(toolchain));
    }
    if (batch.length > 1 && compilerWorks)
      pending.push(batch.slice(batch.length >> 1), batch.slice(0, batch.length >> 1));
    else for (const translation of batch) report(translation, result);
  }
}

/** Which compiler really serves a toolchain, found by compiling a file with no case in it. */
export function identify(toolchain: Toolchain): Promise<{ family: Family; version: number } | CompileFailure> {
  return compileTogether(toolchain, []);
}

function hasRequiredAlignment({ systemCompiler }: Target): boolean {
  return systemCompiler === "msvc";
}

async function compileTogether(
  { program, target, compiler }: Toolchain,
  batch: readonly Translation[],
): Promise<CompiledObject | (CompileFailure & { said: string })> {
  const cases = batch.map(({ code, requiredCode }) => (hasRequiredAlignment(target) ? code + requiredCode : code));
  const answer = await call(program, {
    compiler,
    target: target.name,
    input: { name: "input.c", content: PRELUDE + cases.join("") },
    outputName: compiler === "msvc" ? "output.pdb" : "output.o",
    outputLimit: MAX_OBJECT_BYTES,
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

function measured({ target }: Toolchain, translation: Translation, object: CompiledObject): Outcome {
  try {
    return { family: object.family, evaluation: measure(translation, object, hasRequiredAlignment(target)) };
  } catch (error) {
    return failureFrom(error);
  }
}

/** The failure that one of our own errors stands for. Any other error is a bug, and goes on. */
export function failureFrom(error: unknown): CompileFailure {
  if (error instanceof TruelayoutError) return { message: error.message, isUnavailable: false };
  throw error;
}
