import { FEATURES, type Feature } from "../generator/fuzz/features.js";
import type { FuzzResult } from "../generator/fuzz/fuzz.js";
import type { Family } from "../layout/provenance.js";
import { loadSettings } from "../suite/suite.js";
import { userError } from "../support/errors.js";
import type { Calculator } from "../targets/question.js";
import { checkFamily, listOf, type Names, warningsTo } from "./options.js";

export interface FuzzOptions {
  /** A function, or a shell command. Default: the one in `config.toml`, else the built-in one. */
  calculator?: Calculator | string;
  /** Default: 0. */
  seed?: number;
  /** Types for each target. Default: 1000. */
  count?: number;
  /** Default: one for each distinct ABI. They take `*`. */
  target?: Names;
  /** In place of each target's system compiler. */
  compiler?: Family;
  without?: readonly Feature[];
  /** Disagreements to shrink for each target. Default: 3. */
  maxFindings?: number;
  /** The folder whose `config.toml` applies. Default: the current one. */
  suite?: string;
}

/** Compares a calculator with real compilers on random types, as `truelayout fuzz` does. */
export async function fuzz(options: FuzzOptions = {}): Promise<FuzzResult[]> {
  checkOptions(options);
  const { runFuzz } = await import("../generator/fuzz/fuzz.js");
  return runFuzz(loadSettings(options.suite ?? ".", warningsTo()), {
    ...options,
    seed: options.seed ?? 0,
    targets: listOf(options.target),
  });
}

/** A slip here would give a run that tests nothing, and passes. */
function checkOptions({ seed, count, maxFindings, compiler, without }: FuzzOptions): void {
  for (const [name, value, least] of [
    ["seed", seed, 0],
    ["count", count, 1],
    ["maxFindings", maxFindings, 0],
  ] as const) {
    if (value === undefined || (Number.isSafeInteger(value) && value >= least)) continue;
    throw userError("invalid-option", `the option '${name}' takes a whole number, ${least} or more.`);
  }
  checkFamily(compiler);
  const unknown = listOf(without)?.find((name) => !FEATURES.some((feature) => feature === name));
  if (unknown !== undefined)
    throw userError("invalid-option", `'without' takes ${FEATURES.join(", ")}; not '${unknown}'.`);
}
