import { FAMILIES, type Family } from "../core/layout/provenance.js";
import type { Calculator } from "../core/targets/question.js";
import { FEATURES, type Feature } from "../generator/fuzz/features.js";
import type { FuzzResult } from "../generator/fuzz/result.js";
import { loadSettings } from "../suite/suite.js";
import { libraryCall, warningsTo } from "./options/call.js";
import type { OptionTable } from "./options/table.js";
import { NAMES, type Names, oneOf, PATH, SWITCH, someOf, wholeNumber } from "./options/values.js";
import { CALCULATOR_OPTION, ON_WARNING_OPTION, RUN_OPTIONS, type RunOptions } from "./suite-options.js";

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

export const FUZZ_OPTIONS = {
  seed: { kind: wholeNumber(0), flag: "--seed <n>", help: "the same seed gives the same run (default: a random one)" },
  count: { kind: wholeNumber(1), flag: "--count <n>", help: "types for each target (default: 1000)" },
  target: {
    kind: NAMES,
    flag: "--target <target>",
    help: "repeatable, and takes * (default: one for each distinct ABI)",
  },
  compiler: {
    kind: oneOf("compiler", FAMILIES),
    flag: "--compiler <family>",
    help: "in place of each target's system compiler",
  },
  calculator: CALCULATOR_OPTION,
  without: { kind: someOf(FEATURES), flag: "--without <features>", help: `leave out some of: ${FEATURES.join(", ")}` },
  maxFindings: {
    kind: wholeNumber(0),
    flag: "--max-findings <n>",
    help: "disagreements to shrink for each target (default: 3)",
  },
  save: { kind: SWITCH, flag: "--save", help: "save each finding as a case in the suite" },
  suite: { kind: PATH },
  onWarning: ON_WARNING_OPTION,
  ...RUN_OPTIONS,
} satisfies OptionTable<FuzzOptions>;

/** Compares a calculator with real compilers on random types, as `truelayout fuzz` does. */
export async function fuzz(options: FuzzOptions = {}): Promise<FuzzResult[]> {
  return libraryCall(
    FUZZ_OPTIONS,
    options,
    async ({ settings, warn }) => {
      const { runFuzz } = await import("../generator/fuzz/fuzz.js");
      const request = { ...settings, seed: settings.seed ?? 0, audience: "library" } as const;
      return runFuzz(loadSettings(settings.suite ?? ".", warn), request, warn);
    },
    warningsTo(options.onWarning),
  );
}
