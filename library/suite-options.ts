// The options that `generate`, `testSuite` and `fuzz` share. They are checked here, since a caller may not use types, and
// a slip would give a run that tests nothing and passes.

import { userError } from "../core/support/errors.js";
import { type PairFilters, parseShard, SHARD_ADVICE } from "../suite/filter-options.js";
import { listOf, type Names } from "./options.js";

export interface RunOptions {
  /** How many programs run at once. Default: one for each core. */
  jobs?: number;
  /** The seconds after which a compiler or a calculator command is stopped. Default: that of `config.toml`, else 120. */
  timeout?: number;
  /** Is called as the work goes on, with the number of pairs or types that are done. */
  onProgress?: (done: number, total: number) => void;
}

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

export function checkRunOptions({ jobs, timeout }: RunOptions): void {
  checkWholeNumber("jobs", jobs, 1);
  if (timeout === undefined || (typeof timeout === "number" && timeout > 0)) return;
  throw userError("invalid-option", "the option 'timeout' takes a number of seconds above 0.");
}

export function checkWholeNumber(name: string, value: number | undefined, least: number): void {
  if (value === undefined || (Number.isSafeInteger(value) && value >= least)) return;
  throw userError("invalid-option", `the option '${name}' takes a whole number, ${least} or more.`);
}

/** `subject` names the value in the error. */
export function checkedNames(subject: string, names: Names | undefined): readonly string[] | undefined {
  const list = listOf(names ?? undefined);
  if (list === undefined || (Array.isArray(list) && list.every((name) => typeof name === "string"))) return list;
  throw userError("invalid-option", `${subject} takes a name or a list of names.`);
}

export function checkFolder(folder: string): void {
  if (typeof folder !== "string")
    throw userError("invalid-option", "the first argument is the path of the suite's folder.");
}

export function toPairFilters(options: FilterOptions): PairFilters {
  const shard = options.shard === undefined ? undefined : parseShard(String(options.shard));
  if (shard === null) throw userError("invalid-option", `the option 'shard' names no shard. ${SHARD_ADVICE}`);
  const names = (key: Exclude<keyof FilterOptions, "shard">) => checkedNames(`the option '${key}'`, options[key]);
  return {
    target: names("target"),
    excludeTarget: names("excludeTarget"),
    compiler: names("compiler"),
    excludeCompiler: names("excludeCompiler"),
    test: names("test"),
    excludeTest: names("excludeTest"),
    shard,
  };
}
