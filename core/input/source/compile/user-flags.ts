// The flags after `--`, which may be written for gcc and clang or for cl.

import type { Warning } from "../../../support/warnings.js";
import { areClFlags, FOR_CL_ONLY } from "../../../toolchain/flags/from-cl.js";
import {
  expandResponseFiles,
  type Flag,
  type Flags,
  readClFlags,
  readFlags,
} from "../../../toolchain/flags/sort-flags.js";
import type { LoadOptions } from "../../loaded.js";
import { chosenTargets } from "../../targets.js";

export function readUserFlags(options: LoadOptions): Flags {
  const { flags = [], flagsFolder = "." } = options;
  const words = expandResponseFiles(flags, flagsFolder);
  const targets = chosenTargets(options) ?? [];
  const isForMsvc =
    targets.length > 0 ? targets.every((target) => target.systemCompiler === "msvc") : process.platform === "win32";
  return (areClFlags(words, isForMsvc) ? readClFlags : readFlags)(words, flagsFolder, "user");
}

/** A warning about the setup. `withCl` replaces it when the real cl has measured the source. */
export type SetupWarning = Warning & { withCl?: Warning[] };

export function warningsAboutUserFlags({ leftOut }: Flags): SetupWarning[] {
  return leftOutWarnings(
    leftOut,
    (list) =>
      `left out from the compiler flags: ${list}. If one affects layout, give its equivalent in clang's spelling.`,
  );
}

/** Some flags that clang does not take are still given to the real cl. */
export function leftOutWarnings(leftOut: readonly string[], textFor: (list: string) => string): SetupWarning[] {
  const about = (flags: readonly string[]): Warning[] =>
    flags.length === 0 ? [] : [{ code: "flag-left-out", text: textFor(flags.join(" ")) }];
  const withCl = about(leftOut.filter((flag) => !FOR_CL_ONLY.test(`-${flag.slice(1)}`)));
  return about(leftOut).map((warning) => ({ ...warning, withCl }));
}

/** cl's /MT, /MD and their debug forms become `-D_MT` with up to two more macros. The user's choice replaces the build's. */
export function withoutReplacedRuntime(buildFlags: readonly Flag[], userFlags: readonly Flag[]): Flag[] {
  const defines = (flag: Flag | undefined, macro: string) => flag?.[0] === "-D" && flag[1] === macro;
  const start = buildFlags.findIndex((flag) => defines(flag, "_MT"));
  if (start < 0 || !userFlags.some((flag) => defines(flag, "_MT"))) return [...buildFlags];
  let next = start + 1;
  for (const macro of ["_DLL", "_DEBUG"]) if (defines(buildFlags[next], macro)) next++;
  return buildFlags.toSpliced(start, next - start);
}
