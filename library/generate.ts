import { type GenerateReport, toGenerateReport } from "../generator/generation.js";
import { updateSuite } from "../generator/update-suite.js";
import { libraryCall } from "./options/call.js";
import type { OptionTable } from "./options/table.js";
import { SWITCH } from "./options/values.js";
import { checkFolder, FILTER_OPTIONS, type FilterOptions, RUN_OPTIONS, type RunOptions } from "./suite-options.js";

export interface GenerateOptions extends FilterOptions, RunOptions {
  /** Only finds which files are missing or outdated. It needs no compiler, and changes nothing. */
  check?: boolean;
  /** Generates current files too. */
  force?: boolean;
  /** Also removes the expected files that belong to no pair. */
  prune?: boolean;
  /** Compiles all of a target's cases in one call. Default: that of `config.toml`. */
  batch?: boolean;
  /** When false, a pair fails where the real compiler is absent, and clang does not stand in. Default: true. */
  standIn?: boolean;
}

export const GENERATE_OPTIONS = {
  check: {
    kind: SWITCH,
    flag: "--check",
    help: "only list what is missing or outdated; needs no compiler",
    conflicts: ["force", "prune"],
  },
  force: { kind: SWITCH, flag: "--force", help: "generate current files too" },
  prune: { kind: SWITCH, flag: "--prune", help: "also remove expected files that belong to no pair" },
  batch: {
    kind: SWITCH,
    flag: "--batch",
    help: "compile all of a target's cases in one call",
    negatedHelp: "call the compiler once for each pair",
  },
  standIn: {
    kind: SWITCH,
    flag: "--no-stand-in",
    help: "fail where the real compiler is absent, in place of using clang",
  },
  ...RUN_OPTIONS,
  ...FILTER_OPTIONS,
} satisfies OptionTable<GenerateOptions>;

/** Writes a suite's expected files, as `truelayout generate` does. A pair that fails is in the result, and is not thrown. */
export async function generate(folder = ".", options: GenerateOptions = {}): Promise<GenerateReport> {
  checkFolder(folder);
  return libraryCall(GENERATE_OPTIONS, options, async ({ settings, warn, collected }) =>
    toGenerateReport(await updateSuite(folder, settings, warn), collected, "library"),
  );
}
