import type { Family } from "../core/layout/provenance.js";
import { userError } from "../core/support/errors.js";
import type { Calculator } from "../core/targets/question.js";
import { FEATURES, type Feature } from "../generator/fuzz/features.js";
import type { FuzzResult } from "../generator/fuzz/result.js";
import { loadSettings } from "../suite/suite.js";
import { checkFamily, listOf, type Names, warningsTo } from "./options.js";
import { checkedNames, checkRunOptions, checkWholeNumber, type RunOptions } from "./suite-options.js";

export interface FuzzOptions extends RunOptions {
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
  /** Saves each finding as a case of that suite. */
  save?: boolean;
  /** Default: `process.emitWarning`. */
  onWarning?: (message: string) => void;
}

/** Compares a calculator with real compilers on random types, as `truelayout fuzz` does. */
export async function fuzz(options: FuzzOptions = {}): Promise<FuzzResult[]> {
  checkOptions(options);
  const { runFuzz } = await import("../generator/fuzz/fuzz.js");
  const warn = warningsTo(options.onWarning);
  const targets = checkedNames("the option 'target'", options.target);
  const request = { ...options, seed: options.seed ?? 0, targets, audience: "library" } as const;
  return runFuzz(loadSettings(options.suite ?? ".", warn), request, warn);
}

/** A slip here would give a run that tests nothing, and passes. */
function checkOptions(options: FuzzOptions): void {
  const { seed, count, maxFindings, compiler, without } = options;
  checkWholeNumber("seed", seed, 0);
  checkWholeNumber("count", count, 1);
  checkWholeNumber("maxFindings", maxFindings, 0);
  checkRunOptions(options);
  checkFamily(compiler);
  const unknown = listOf(without)?.find((name) => !FEATURES.some((feature) => feature === name));
  if (unknown !== undefined)
    throw userError("invalid-option", `'without' takes ${FEATURES.join(", ")}; not '${unknown}'.`);
}
