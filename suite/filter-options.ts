// The options that narrow a run of `generate` or `test`, and the filters that they stand for.

import type { Filters } from "./config.js";
import type { Shard } from "./selection.js";

/** Each list holds names, or patterns with `*`. */
export interface PairFilters {
  target?: readonly string[];
  excludeTarget?: readonly string[];
  compiler?: readonly string[];
  excludeCompiler?: readonly string[];
  test?: readonly string[];
  excludeTest?: readonly string[];
  shard?: Shard;
}

/** Gives the same filters under the keys of config.toml. */
export function filtersOf(options: PairFilters): Filters {
  return {
    include_targets: options.target,
    exclude_targets: options.excludeTarget,
    include_compilers: options.compiler,
    exclude_compilers: options.excludeCompiler,
    include_tests: options.test,
    exclude_tests: options.excludeTest,
  };
}

/** Reads text such as `2/4`. Null when it names no shard. */
export function parseShard(text: string): Shard | null {
  const [index = 0, count = 0] = /^\d+\/\d+$/.test(text) ? text.split("/").map(Number) : [];
  return index >= 1 && index <= count ? { index, count } : null;
}
