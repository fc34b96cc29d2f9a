// The options that `generate`, `testSuite` and `fuzz` share.

import type { JsonCalculator } from "../core/question/question.js";
import { userError } from "../core/support/errors.js";
import type { Calculator } from "../core/targets/question.js";
import { ADAPTERS, type Adapter, PROTOCOLS } from "../suite/calculators/names.js";
import { parseShard } from "../suite/filter-options.js";
import type { Shard } from "../suite/selection.js";
import { CONTROL_OPTIONS, type ControlOptions } from "./options/control.js";
import type { OptionTable } from "./options/table.js";
import { callback, NAMES, type Names, oneOf, SECONDS, type ValueKind, wholeNumber } from "./options/values.js";

export interface RunOptions extends ControlOptions {
  /** How many programs run at once. Default: one for each core. */
  jobs?: number;
  /** The seconds after which a compiler or a calculator command is stopped. Default: that of `config.toml`, else 120. */
  timeout?: number;
  /** Called as the work goes on, with the number of pairs or types that are done. */
  onProgress?: (done: number, total: number) => void;
}

export const RUN_OPTIONS = {
  jobs: { kind: wholeNumber(1), flag: "-j, --jobs <n>", help: "programs to run at once (default: one for each core)" },
  timeout: {
    kind: SECONDS,
    flag: "--timeout <seconds>",
    help: "stop a compiler or calculator after this long (default: 120)",
  },
  onProgress: { kind: callback<(done: number, total: number) => void>() },
  ...CONTROL_OPTIONS,
} satisfies OptionTable<RunOptions>;

/** Each filter is a name or a list of names, and takes `*`. */
export interface FilterOptions {
  target?: Names;
  excludeTarget?: Names;
  /** Only the targets whose system compiler is `gcc`, `clang` or `msvc`. */
  compiler?: Names;
  excludeCompiler?: Names;
  /** Only these cases. */
  test?: Names;
  excludeTest?: Names;
  /** Only one part of the pairs, such as `"2/4"`. */
  shard?: string;
}

const SHARD: ValueKind<Shard> = {
  expected: "I/N with I from 1 to N, such as 2/4",
  read: (given) => parseShard(String(given)) ?? undefined,
};

const group = "Filters (each repeatable, with * as a wildcard):";

export const FILTER_OPTIONS = {
  target: { kind: NAMES, group, flag: "--target <target>", help: "only these targets" },
  excludeTarget: { kind: NAMES, group, flag: "--exclude-target <target>", help: "not these targets" },
  compiler: {
    kind: NAMES,
    group,
    flag: "--compiler <family>",
    help: "only targets whose system compiler is gcc, clang or msvc",
  },
  excludeCompiler: {
    kind: NAMES,
    group,
    flag: "--exclude-compiler <family>",
    help: "not targets with this system compiler",
  },
  test: { kind: NAMES, group, flag: "--test <case>", help: "only these cases" },
  excludeTest: { kind: NAMES, group, flag: "--exclude-test <case>", help: "not these cases" },
  shard: { kind: SHARD, group, flag: "--shard <i/n>", help: "only part i of n, for a CI matrix" },
} satisfies OptionTable<FilterOptions>;

export interface CalculatorOptions {
  /** A function, or a shell command. Default: the one in `config.toml`, else the built-in one. */
  calculator?: Calculator | string;
  /** Default: that of `config.toml`, else `"cly"`. */
  protocol?: "cly";
  /** Tests a library that is installed on this machine, in place of `calculator`. */
  adapter?: Adapter;
}

/**
 * The same options for a calculator of the JSON protocol, where a function takes and returns objects. Each has an overload
 * of its own, since with a union TypeScript does not infer the parameter of a calculator that is written in place.
 */
export type WithJsonProtocol<Options> = Omit<Options, "calculator" | "protocol"> & {
  calculator?: JsonCalculator | string;
  protocol: "json";
};

export const CALCULATOR_OPTIONS = {
  calculator: {
    kind: {
      expected: "a function or a shell command",
      read: (given: unknown) =>
        typeof given === "string" ? given : callback<Calculator | JsonCalculator>().read(given),
    },
    flag: "--calculator <command>",
    help: "a shell command to test in place of the built-in calculator",
  },
  protocol: {
    kind: oneOf("protocol", PROTOCOLS),
    flag: "--protocol <name>",
    help: "how to talk to the calculator; json is the easier, and cly the default",
  },
  adapter: {
    kind: oneOf("adapter", ADAPTERS),
    flag: "--adapter <name>",
    help: "test this library, as it is installed on this machine",
    conflicts: ["calculator"],
  },
} satisfies OptionTable<CalculatorOptions>;

export const ON_WARNING_OPTION = { kind: callback<(message: string) => void>() };

export function checkFolder(folder: string): void {
  if (typeof folder !== "string")
    throw userError("invalid-option", "the first argument is the path of the suite's folder.");
}
