// Decides which pairs run, by the filters of the command and of both kinds of config.

import { FAMILIES } from "../core/layout/provenance.js";
import { userError } from "../core/support/errors.js";
import { didYouMean } from "../core/support/suggest.js";
import type { Warn } from "../core/support/warnings.js";
import { matchesAny, matchesWildcard } from "../core/support/wildcard.js";
import { matchTargets } from "../core/targets/target-names.js";
import type { Target } from "../core/targets/targets.js";
import type { Case } from "./case.js";
import { type Filters, unknownNames } from "./config.js";
import type { Suite } from "./suite.js";

export interface Shard {
  /** The first shard is 1. */
  index: number;
  count: number;
}

/** A case, with the targets on which it runs. */
export interface Selected {
  testCase: Case;
  targets: Target[];
  /** The targets that the command asked for, but that a config leaves out. */
  excluded: Target[];
}

export function targetFilter(filters: Filters): (target: Target) => boolean {
  const included = filters.include_targets && new Set(filters.include_targets.flatMap(matchTargets));
  const excluded = new Set(filters.exclude_targets?.flatMap(matchTargets));
  const families = FAMILIES.filter((family) => passes(family, filters.include_compilers, filters.exclude_compilers));
  return (target) =>
    (included?.has(target) ?? true) && !excluded.has(target) && families.includes(target.systemCompiler);
}

export function passesTestFilter(name: string, filters: Filters): boolean {
  return passes(name, filters.include_tests, filters.exclude_tests);
}

function passes(name: string, include: readonly string[] | undefined, exclude: readonly string[] = []): boolean {
  return (include === undefined || matchesAny(include, name)) && !matchesAny(exclude, name);
}

export function selectPairs(suite: Suite, flags: Filters, shard: Shard | undefined, warn: Warn): Selected[] {
  const asked = suite.targets.filter(targetFilter(flags));
  const allowedGlobally = targetFilter(suite.config);
  const selection = suite.cases
    .filter(({ name }) => passesTestFilter(name, flags))
    .map((testCase): Selected => {
      const allowedHere = targetFilter(testCase.config);
      const runs = passesTestFilter(testCase.name, suite.config);
      const selected: Selected = { testCase, targets: [], excluded: [] };
      for (const target of asked) {
        (runs && allowedGlobally(target) && allowedHere(target) ? selected.targets : selected.excluded).push(target);
      }
      return selected;
    });
  const problems = [...problemsWithFlags(suite, flags), ...problemsWithGlobalTests(suite)];
  if (selection.every(({ targets }) => targets.length === 0)) {
    const advice =
      problems.length > 0 ? problems : ["Check the filters that were given, and those in each config.toml."];
    throw userError("no-cases", ["the filters select nothing.", ...advice].join("\n"));
  }
  for (const problem of problems) warn({ code: "unknown-name", text: problem });
  return shard === undefined ? selection : selection.map((selected) => keepShard(selected, shard));
}

// A case's targets go to the shards round-robin, starting at a hash of its name. So the shards are even, and adding a
// case moves no other case's pairs.
function keepShard({ testCase, targets, excluded }: Selected, { index, count }: Shard): Selected {
  let first = 0;
  for (const character of testCase.name) first = (first * 31 + character.charCodeAt(0)) % 1_000_003;
  const isMine = (_: Target, position: number): boolean => (first + position) % count === index - 1;
  return { testCase, targets: targets.filter(isMine), excluded: excluded.filter(isMine) };
}

function problemsWithFlags(suite: Suite, flags: Filters): string[] {
  const notInSuite = (flags.include_targets ?? []).filter((pattern) => {
    const matches = matchTargets(pattern);
    return matches.length > 0 && !matches.some((target) => suite.targets.includes(target));
  });
  return [
    ...Object.entries(flags).flatMap(([key, patterns]) => unknownNames(key, patterns ?? [])),
    ...notInSuite.map((name) => `'${name}' is not a default target. Add it to extra_targets in ${suite.configPath}.`),
    ...unknownCases(suite, flags),
  ];
}

function problemsWithGlobalTests(suite: Suite): string[] {
  const failures = (suite.config.known_failures ?? []).map((entry) => entry.split("/"));
  const ofFailures = [
    ...unknownCases(suite, { include_tests: failures.map(([name = ""]) => name) }),
    ...unknownNames(
      "include_targets",
      failures.flatMap(([, target]) => target ?? []),
    ),
  ];
  return [...unknownCases(suite, suite.config), ...ofFailures.map((problem) => `known_failures: ${problem}`)].map(
    (problem) => `${suite.configPath}: ${problem}`,
  );
}

function unknownCases({ cases }: Suite, { include_tests = [], exclude_tests = [] }: Filters): string[] {
  const names = cases.map(({ name }) => name);
  return [...include_tests, ...exclude_tests]
    .filter((pattern) => !names.some((name) => matchesWildcard(pattern, name)))
    .map((pattern) => `unknown case '${pattern}'.${didYouMean(pattern, names)}`);
}
