// Joins the options, the flags after `--` and the compilation database into what each target is compiled with.

import { basename } from "node:path";
import type { Family } from "../../layout/provenance.js";
import { userError } from "../../support/errors.js";
import { message, option } from "../../support/message.js";
import type { Warning } from "../../support/warnings.js";
import { shareCompiler } from "../../targets/relatives.js";
import { hostTarget } from "../../targets/target-names.js";
import type { Target } from "../../targets/targets.js";
import type { LoadOptions, SourceLanguage } from "../loaded.js";
import { chosenTargets, defaultCompiler, resolveInputTargets } from "../targets.js";
import { familyOf, isKnownCompiler, targetOfBuild } from "./build-machine.js";
import { type BuildCommand, findBuildCommand } from "./database.js";
import { type Flag, isForOneMachine, languageOfStandard } from "./flags.js";
import { languageOfName } from "./language.js";
import { selectedByFlags } from "./machine-flags.js";
import { doubtsAboutUserFlags, readUserFlags } from "./user-flags.js";

export interface Settings {
  target: Target;
  wanted: Family;
  language: SourceLanguage;
  /** A `.h` file, which nothing but its ending says is C. */
  languageIsGuess: boolean;
  /** From the database. Written for another compiler, perhaps, so one that is refused can be left out. */
  buildFlags: Flag[];
  userFlags: Flag[];
  warnings: Warning[];
}

export function settingsFor(
  name: string,
  path: string | null,
  options: LoadOptions,
  build = findBuildCommand(path, options.buildFolder),
): Settings[] {
  const user = readUserFlags(options);
  const asked = options.language === "cly" ? undefined : options.language;
  const byStandard = user.kept.map(languageOfStandard).findLast(Boolean);
  const byName = name.endsWith(".h") ? null : languageOfName(name);
  const isOwnEntry = build !== null && languageOfName(build.file) === byName;
  const stated = asked ?? user.language ?? (isOwnEntry ? build.flags.language : byName) ?? byStandard;
  const language = stated ?? build?.flags.language ?? "c";

  const builtFor = build && targetOfBuild(build);
  let targets = chosenTargets(options) ?? [];
  if (targets.length === 0) {
    const base = user.triple !== null ? resolveInputTargets([user.triple])[0] : build ? builtFor : hostTarget();
    if (!base) {
      const told = build?.flags.triple ?? build?.compiler ?? "";
      throw userError(
        "unknown-target",
        message`${build?.database ?? ""} builds with '${told}', for no known target. Name one with ${option("target")}.`,
      );
    }
    targets = [selectedByFlags(base, user.kept)];
  } else if (user.triple !== null && options.targets?.length) {
    throw userError("invalid-option", "a target is named both before and after '--'. Leave out the second.");
  }

  return targets.map((target) => {
    const ownBuild = builtFor ? builtFor.name === target.name : build !== null && targets.length === 1;
    const usesBuildsCompiler = ownBuild || (builtFor !== null && shareCompiler(builtFor, target));
    const buildFamily = build !== null && usesBuildsCompiler ? familyOf(build.compiler) : undefined;
    const buildFlags = (build?.flags.kept ?? []).filter((flag) => ownBuild || !isForOneMachine(flag));
    const wanted = options.compiler ?? buildFamily ?? defaultCompiler(target, options);
    // gcc for bare-metal ARM has short enums, and the clang that stands in for it has not.
    if (wanted === "gcc" && target.platform.gcc?.shortEnums) buildFlags.unshift(["-fshort-enums"]);
    const warnings = build === null ? [] : doubtsAbout(build, target, usesBuildsCompiler);
    warnings.push(...doubtsAboutUserFlags(user));
    return { target, wanted, language, languageIsGuess: !stated, buildFlags, userFlags: user.kept, warnings };
  });
}

function doubtsAbout({ database, compiler, flags }: BuildCommand, target: Target, isItsTarget: boolean): Warning[] {
  const doubts: Warning[] = [];
  if (isItsTarget && !isKnownCompiler(compiler)) {
    doubts.push({
      code: "unknown-compiler",
      text: `${basename(database)} builds with '${compiler}', whose rules are not known. These are the usual layouts for ${target.name}.`,
    });
  }
  if (flags.leftOut.length > 0) {
    doubts.push({
      code: "flag-left-out",
      text: `left out from ${basename(database)}: ${flags.leftOut.join(" ")}. If one shapes types, give it or its like after '--'.`,
    });
  }
  return doubts;
}
