// Joins the options, the flags after `--` and the compilation database into what each target is compiled with.

import { existsSync } from "node:fs";
import { basename } from "node:path";
import type { SourceLanguage } from "../../../c-syntax/language.js";
import { languageOfName } from "../../../c-syntax/language.js";
import type { Family } from "../../../layout/provenance.js";
import { userError } from "../../../support/errors.js";
import { message, option } from "../../../support/message.js";
import type { Warning } from "../../../support/warnings.js";
import { shareCompiler } from "../../../targets/relatives.js";
import { findTargetWithLibrary, hostTarget } from "../../../targets/target-names.js";
import type { Target } from "../../../targets/targets.js";
import { targetOfBuild } from "../../../toolchain/database/build-machine.js";
import {
  familyOf,
  gccProgramFor,
  isKnownCompiler,
  isMuslWrapper,
  tripleInName,
} from "../../../toolchain/database/compiler-names.js";
import { type BuildCommand, findBuildCommand, realPath } from "../../../toolchain/database/database.js";
import { findGccProgram, type NamedGcc } from "../../../toolchain/find-compiler.js";
import { findProgram } from "../../../toolchain/find-program.js";
import {
  inByteOrderOf,
  isMachineSpecific,
  selectedByFlags,
  setsLayoutRule,
  toolchainImpliedBy,
} from "../../../toolchain/flags/machine-flags.js";
import { type Flag, type Flags, languageOfStandard, wordsOf } from "../../../toolchain/flags/sort-flags.js";
import type { LoadOptions } from "../../loaded.js";
import { chosenTargets, defaultCompiler, resolveInputTargets } from "../../targets.js";
import { leftOutWarnings, readUserFlags, warningsAboutUserFlags, withoutReplacedRuntime } from "./user-flags.js";

export interface CompileSettings {
  target: Target;
  wanted: Family;
  namedGcc: NamedGcc | null;
  language: SourceLanguage;
  /** True for a `.h` file when nothing but its name says that it is C. */
  languageIsGuess: boolean;
  /** The flags from the database. They may be written for another compiler, so one that is rejected can be dropped. */
  buildFlags: Flag[];
  /** The spec files that the database names for a cross gcc. Only those that come with that gcc may be used. */
  buildSpecs: string[];
  userFlags: Flag[];
  warnings: Warning[];
}

const SPECS = "-specs=";

export function settingsFor(
  name: string,
  path: string | null,
  options: LoadOptions,
  build = options.ignoresDatabase ? null : findBuildCommand(path, options.buildFolder),
): CompileSettings[] {
  const user = readUserFlags(options);
  const asked = options.language === "cly" ? undefined : options.language;
  const byStandard = user.kept.map(languageOfStandard).findLast(Boolean);
  const byName = name.endsWith(".h") ? null : languageOfName(name);
  const isOwnEntry = build !== null && languageOfName(build.file) === byName;
  const stated = asked ?? user.language ?? (isOwnEntry ? build.flags.language : byName) ?? byStandard;
  const language = stated ?? build?.flags.language ?? "c";

  const builtFor = build && targetOfBuild(build);
  const targets = chooseTargets(options, user, build, builtFor);
  return targets.map((target) => {
    const fromBuild = takenFromBuild(build, builtFor, target, targets.length === 1);
    const { userFlags, warnings } = takenFromUser(user, target);
    const { gccPrefix } = target;
    const wanted = options.compiler ?? fromBuild.family ?? (gccPrefix ? "gcc" : defaultCompiler(target, options));
    const program = fromBuild.gccProgram ?? (gccPrefix ? `${gccPrefix}-gcc` : null);
    return {
      target,
      wanted,
      namedGcc: program === null ? null : { program, buildsForTarget: buildsByDefaultFor(program, target) },
      language,
      languageIsGuess: !stated,
      buildFlags: withoutReplacedRuntime(fromBuild.flags, userFlags),
      buildSpecs: fromBuild.specs,
      userFlags,
      warnings: [...fromBuild.warnings, ...warnings],
    };
  });
}

function chooseTargets(
  options: LoadOptions,
  user: Flags,
  build: BuildCommand | null,
  builtFor: Target | null,
): Target[] {
  const chosen = chosenTargets(options);
  if (chosen !== undefined) {
    if (user.triple !== null && options.targets?.length) {
      throw userError("invalid-option", "a target is named both before and after '--'. Leave out the second.");
    }
    // A toolchain's name covers several targets, so the flags choose among them.
    const flagsFor = (target: Target): Flag[] => [
      ...(build && builtFor && shareCompiler(builtFor, target) ? build.flags.kept : []),
      ...takenFromUser(user, target).userFlags,
    ];
    return chosen.map((target) => {
      if (target.gccPrefix !== undefined && (target.system === "none" || chosen.length === 1)) {
        return selectedByFlags(target, target.system === "none" ? flagsFor(target) : user.kept);
      }
      return chosen.length === 1 ? inByteOrderOf(target, user.kept) : target;
    });
  }
  const start = build ? builtFor : hostTarget();
  const named = user.triple ?? toolchainImpliedBy(user.kept, start);
  const base = named === undefined ? start : resolveInputTargets([named])[0];
  if (base) return [selectedByFlags(base, user.kept)];
  const told = build?.flags.triple ?? build?.compiler ?? "";
  throw userError(
    "unknown-target",
    message`${build?.database ?? ""} builds with '${told}', for no known target. Name one with ${option("target")}.`,
  );
}

function buildsByDefaultFor(program: string, target: Target): boolean {
  const triple = tripleInName(program);
  if (triple !== null) return findTargetWithLibrary(triple)?.name === target.name;
  return isMuslWrapper(program) && target.architecture === hostTarget().architecture;
}

/** In a comparison of a PC with a device, a flag like -mcpu=cortex-m4 is meant for the device alone. */
function takenFromUser(user: Flags, target: Target): Pick<CompileSettings, "userFlags" | "warnings"> {
  const warnings = warningsAboutUserFlags(user);
  if (toolchainImpliedBy(user.kept, target) === undefined) return { userFlags: user.kept, warnings };
  const leftOut = wordsOf(user.kept.filter(isMachineSpecific)).join(" ");
  warnings.push({ code: "flag-left-out", text: `left out for ${target.name}, which is another machine: ${leftOut}` });
  return { userFlags: user.kept.filter((flag) => !isMachineSpecific(flag)), warnings };
}

interface TakenFromBuild {
  family?: Family;
  gccProgram?: string | null;
  flags: Flag[];
  specs: string[];
  warnings: Warning[];
}

function takenFromBuild(
  build: BuildCommand | null,
  builtFor: Target | null,
  target: Target,
  isOnlyTarget: boolean,
): TakenFromBuild {
  if (build === null) return { flags: [], specs: [], warnings: [] };
  const { compiler, flags: all } = build;
  const isItsTarget = builtFor ? builtFor.name === target.name : isOnlyTarget;
  const usesItsCompiler = isItsTarget || (builtFor !== null && shareCompiler(builtFor, target));
  const applies = (flag: Flag): boolean =>
    isItsTarget ||
    !isMachineSpecific(flag) ||
    (usesItsCompiler && (setsLayoutRule(flag) || flag[0].endsWith("sysroot")));
  // A name is trusted to be a compiler's only when the rest of it is a target that we know.
  const gccProgram = usesItsCompiler && builtFor !== null && all.triple === null ? gccProgramFor(compiler) : null;
  const specs = gccProgram !== null && target.system === "none" ? all.leftOut.filter((f) => f.startsWith(SPECS)) : [];
  const leftOut = [
    ...all.leftOut.filter((flag) => !specs.includes(flag)),
    ...wordsOf(all.kept.filter((flag) => !applies(flag) && setsLayoutRule(flag))),
  ];
  return {
    family: usesItsCompiler ? familyOf(compiler) : undefined,
    gccProgram,
    flags: all.kept.filter(applies),
    specs: specs.map((flag) => flag.slice(SPECS.length)),
    warnings: [...(usesItsCompiler ? warningsAboutCompiler(build, target) : []), ...warningsAboutFlags(build, leftOut)],
  };
}

function warningsAboutCompiler(build: BuildCommand, target: Target): Warning[] {
  const { compiler, compilerPath, unknownWrapper } = build;
  const database = basename(build.database);
  if (!isKnownCompiler(compiler)) {
    const text = `${database} builds with '${compiler}', whose rules are not known. These are the usual layouts for ${target.name}.`;
    return [{ code: "unknown-compiler", text }];
  }
  if (unknownWrapper !== null) {
    const text = `${database} starts ${compiler} through '${unknownWrapper}', which is not run. Any flags that it adds are missing.`;
    return [{ code: "unknown-compiler", text }];
  }
  const isCrossGcc = familyOf(compiler) === "gcc" && tripleInName(compiler) !== null;
  if (!isCrossGcc || compilerPath === null || !existsSync(compilerPath)) return [];
  const installed = findProgram(findGccProgram(compiler) ?? compiler);
  const [theirs, ours] = [realPath(compilerPath), installed && realPath(installed)];
  // ccache masquerades as a compiler through a symbolic link with that compiler's name.
  if (theirs === ours || (ours !== null && [theirs, ours].some((path) => basename(path) === "ccache"))) return [];
  const text = `${database} builds with ${compilerPath}, but a path from a database is never run. To use that compiler and its C library, put its folder first on the PATH.`;
  return [{ code: "compiler-not-run", text }];
}

function warningsAboutFlags({ database }: BuildCommand, leftOut: readonly string[]): Warning[] {
  const name = basename(database);
  return leftOutWarnings(
    leftOut,
    (list) => `left out from ${name}: ${list}. If one affects layout, give it or its equivalent after '--'.`,
  );
}
