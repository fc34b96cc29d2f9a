import { FAMILIES, type Family } from "../core/layout/provenance.js";
import { FEATURES, type Feature } from "../generator/fuzz/features.js";
import type { FuzzResult } from "../generator/fuzz/result.js";
import { loadSettings } from "../suite/suite.js";
import { libraryCall, warningsTo } from "./options/call.js";
import type { OptionTable } from "./options/table.js";
import { NAMES, type Names, oneOf, PATH, SWITCH, someOf, wholeNumber } from "./options/values.js";
import {
  CALCULATOR_OPTIONS,
  type CalculatorOptions,
  ON_WARNING_OPTION,
  RUN_OPTIONS,
  type RunOptions,
  type WithJsonProtocol,
} from "./suite-options.js";

export interface FuzzOptions extends RunOptions, CalculatorOptions {
  /** Default: 0. */
  seed?: number;
  /** Types for each target. Default: 1000. */
  count?: number;
  /** Default: one for each distinct ABI. They take `*`. */
  target?: Names;
  /** In place of each target's system compiler. */
  compiler?: Family;
  without?: readonly Feature[];
  /** Findings to report for each target. Default: 10 over JSON, and 3 over cly. */
  maxFindings?: number;
  /** Unsupported types fail the run too. */
  strict?: boolean;
  /** The folder whose `config.toml` applies. Default: the current one. */
  suite?: string;
  /** Saves each finding as a case of that suite. */
  save?: boolean;
  /** Default: `process.emitWarning`. */
  onWarning?: (message: string) => void;
}

export type JsonFuzzOptions = WithJsonProtocol<FuzzOptions>;

export const FUZZ_OPTIONS = {
  seed: { kind: wholeNumber(0), flag: "--seed <n>", help: "the same seed gives the same run (default: a random one)" },
  count: { kind: wholeNumber(1), flag: "--count <n>", help: "types for each target (default: 1000)" },
  target: {
    kind: NAMES,
    flag: "--target <target>",
    help: "repeatable, with * as a wildcard (default: one for each distinct ABI)",
  },
  compiler: {
    kind: oneOf("compiler", FAMILIES),
    flag: "--compiler <family>",
    help: "in place of each target's system compiler",
  },
  ...CALCULATOR_OPTIONS,
  without: { kind: someOf(FEATURES), flag: "--without <features>", help: `leave out some of: ${FEATURES.join(", ")}` },
  maxFindings: {
    kind: wholeNumber(0),
    flag: "--max-findings <n>",
    help: "findings to report for each target (default: 10 over json, 3 over cly)",
  },
  strict: { kind: SWITCH, flag: "--strict", help: "also fail on unsupported types" },
  save: { kind: SWITCH, flag: "--save", help: "save each finding as a case in the suite" },
  suite: { kind: PATH },
  onWarning: ON_WARNING_OPTION,
  ...RUN_OPTIONS,
} satisfies OptionTable<FuzzOptions>;

/** Compares a calculator with real compilers on random types, as `truelayout fuzz` does. */
export function fuzz(options: JsonFuzzOptions): Promise<FuzzResult[]>;
export function fuzz(options?: FuzzOptions): Promise<FuzzResult[]>;
export async function fuzz(options: FuzzOptions | JsonFuzzOptions = {}): Promise<FuzzResult[]> {
  return libraryCall(
    FUZZ_OPTIONS,
    options,
    async ({ settings, warn }) => {
      const { runFuzz } = await import("../generator/fuzz/fuzz.js");
      const request = { ...settings, seed: settings.seed ?? 0, audience: "library" } as const;
      return (await runFuzz(loadSettings(settings.suite ?? ".", warn), request, warn)).results;
    },
    warningsTo(options.onWarning),
  );
}
