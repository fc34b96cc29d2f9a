// Decides what is asserted on each target, independent of the output language.

import { machineOf } from "../../core/input/load.js";
import type { Loaded, LoadedSource } from "../../core/input/loaded.js";
import { isSystemType } from "../../core/input/scope/system-types.js";
import { Sources } from "../../core/input/source-texts.js";
import { couldBe, isKnownToFit } from "../../core/input/targets.js";
import type { Type } from "../../core/layout/model.js";
import { select, warningsOfUnlistedRecords } from "../../core/layout/selection.js";
import { type Doubts, doubtsIn } from "../../core/render/doubts.js";
import { abridged } from "../../core/support/abridge.js";
import { userError } from "../../core/support/errors.js";
import { groupBy } from "../../core/support/group.js";
import { message, option } from "../../core/support/message.js";
import { forEachInParallel } from "../../core/support/parallel.js";
import type { Warn } from "../../core/support/warnings.js";
import { hostTarget } from "../../core/targets/target-names.js";
import { abiOf, type Target } from "../../core/targets/targets.js";
import { SCALARS, type TargetChecks } from "./blocks.js";
import { cDesignator, cTypeName, wordsIn } from "./c-names.js";
import { checkFor, type MemberCheck, type TypeCheck } from "./checks.js";
import { findNestings, type Nesting } from "./nesting.js";
import { findTrickyTypes } from "./tricky-types.js";

export const TEST_LANGUAGES = ["c", "rust"] as const;
export type TestLanguage = (typeof TEST_LANGUAGES)[number];

export interface PlanOptions {
  lang: TestLanguage;
  type?: readonly string[];
  sizesOnly?: boolean;
  onlyTricky?: boolean;
}

export interface Plan {
  targets: TargetChecks[];
  nestings: Map<Type, Nesting>;
  /** The names in the checks that a source also defines as macros. */
  macros: string[];
  doubts: Doubts;
}

export async function planTests(
  loaded: readonly Loaded[],
  named: readonly Target[],
  options: PlanOptions,
  warn: Warn,
): Promise<Plan> {
  const listings = select(
    loaded.map(({ name, layouts }) => ({ title: name, set: layouts })),
    { types: options.type },
  );
  for (const warning of warningsOfUnlistedRecords(
    loaded.map(({ layouts }) => layouts),
    options.type,
  ))
    warn(warning);
  if (listings.every(({ types }) => types.length === 0)) {
    throw userError("no-types", `there are no structs, unions or enums to test in ${loaded[0]?.name}.`);
  }
  const tricky = options.onlyTricky ? findTrickyTypes(listings.flatMap(({ types }) => types)) : null;
  // A type that is tricky on one target is tested on all.
  const trickyNames =
    tricky &&
    new Set(listings.flatMap(({ types }) => types.filter((type) => tricky.has(type)).map(({ name }) => name)));
  if (trickyNames?.size === 0)
    warn({ code: "nothing-to-test", text: "no type needs tests, so the file checks only the C environment." });
  const sources = new Sources();
  const nestings = findNestings(
    loaded.flatMap((each) => (isFromC(each) ? each.layouts.types : [])),
    (file) => sources.declarationsIn(file),
  );

  const targets: TargetChecks[][] = [];
  const macros = new Set<string>();
  await forEachInParallel(loaded.entries(), undefined, async ([index, each]) => {
    const types = (listings[index]?.types ?? []).filter(({ name }) => trickyNames?.has(name) ?? true);
    let checks = withoutAmbiguousNames(
      types.flatMap((type) => checkFor(type, nestings, options.sizesOnly ?? false) ?? []),
      warn,
    );
    if (each.kind === "source" && options.lang === "c") {
      const defined = await each.findMacros();
      const hidden = [...wordsIn(checks)].filter((word) => defined.has(word));
      for (const word of hidden) macros.add(word);
      if (each.language === "c++") checks = await accessible(checks, each, hidden, warn);
    }
    checks.sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name));
    targets[index] = targetsOf(each, named).map((target) => ({
      target,
      scalarSizes: scalarSizes(each, target),
      checks,
    }));
  });
  return { targets: targets.flat(), nestings, macros: [...macros].sort(), doubts: doubtsIn(loaded) };
}

/** The plan without the types of the C library and the compiler. */
export function withoutSystemTypes(plan: Plan, loaded: readonly Loaded[]): Plan {
  const system = new Set(
    loaded.flatMap(({ kind, layouts }) =>
      layouts.types.filter((type) => kind !== "cly" && isSystemType(type, layouts)),
    ),
  );
  const targets = plan.targets.map((each) => ({
    ...each,
    checks: each.checks.filter(({ type }) => !system.has(type)),
  }));
  return { ...plan, targets };
}

function isFromC(loaded: Loaded): boolean {
  return "language" in loaded
    ? loaded.language === "c"
    : loaded.kind !== "cly" && !loaded.layouts.producer?.includes("C++");
}

function withoutAmbiguousNames(checks: readonly TypeCheck[], warn: Warn): TypeCheck[] {
  return [...groupBy(checks, ({ type, name }) => cTypeName(type) ?? name).values()].flatMap((sameName) => {
    if (sameName.length === 1) return sameName;
    warn({
      code: "ambiguous-type",
      text: `${sameName[0].name} has ${sameName.length} different definitions, and is left out.`,
    });
    return [];
  });
}

/** Keeps the checks of public types and members. Access is not in the debug info, so the compiler is asked. */
async function accessible(
  checks: readonly TypeCheck[],
  source: LoadedSource,
  macros: readonly string[],
  warn: Warn,
): Promise<TypeCheck[]> {
  const lines = new Map<TypeCheck | MemberCheck, string>();
  for (const check of checks) {
    const type = cTypeName(check.type);
    if (type === null) continue;
    const ask = (subject: TypeCheck | MemberCheck, expression: string): void => {
      lines.set(subject, `enum { truelayout_${lines.size} = sizeof(${expression}) };`);
    };
    ask(check, type);
    for (const member of check.members) {
      const designator = cDesignator(member);
      if (designator === null) continue;
      ask(
        member,
        member.bitField ? `(void)((${type} *)0)->${designator}, 0` : `__builtin_offsetof(${type}, ${designator})`,
      );
    }
  }
  const rejected = await source.findRejected(
    macros.map((name) => `#undef ${name}`),
    [...lines.values()],
  );
  const isAllowed = (subject: TypeCheck | MemberCheck): boolean => !rejected.has(lines.get(subject) ?? "");
  const leftOut = checks.flatMap((check) =>
    isAllowed(check)
      ? check.members.filter((member) => !isAllowed(member)).map((member) => `${check.name}.${cDesignator(member)}`)
      : [check.name],
  );
  if (leftOut.length > 0)
    warn({
      code: "inaccessible-name",
      text: `left out, as private and protected names cannot be used in tests: ${abridged(leftOut)}.`,
    });
  return checks.filter(isAllowed).map((check) => ({ ...check, members: check.members.filter(isAllowed) }));
}

/** A binary does not say which system it is for. The condition around its tests must, so the user names the target. */
function targetsOf(loaded: Loaded, named: readonly Target[]): Target[] {
  if (loaded.target !== null) return [loaded.target];
  const { machine } = loaded.layouts;
  if (named.length === 0 && isKnownToFit(machine, hostTarget())) return [hostTarget()];
  const fitting = named.filter((target) => couldBe(machine, target));
  if (fitting.length > 0) return fitting;
  throw userError(
    "wrong-machine",
    message`${loaded.name} is for ${machineOf(loaded)}. Say which target that is with ${option("target")}.`,
  );
}

function scalarSizes(loaded: Loaded, target: Target): number[] {
  const { int, long, double, ptr } = abiOf(target, loaded.kind === "cly" ? loaded.family : undefined);
  const byRule = { short: 16, int, long, "long long": 64, float: 32, double, "void *": ptr };
  const measured = loaded.kind === "source" ? loaded.scalars : [];
  return SCALARS.map((scalar) => (measured.find(({ name }) => name === scalar)?.sizeBits ?? byRule[scalar]) / 8);
}
