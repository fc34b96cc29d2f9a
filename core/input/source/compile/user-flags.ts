// The flags after `--`, which may be written for gcc and clang or for cl.

import type { Warning } from "../../../support/warnings.js";
import { areClFlags } from "../../../toolchain/flags/from-cl.js";
import { expandResponseFiles, type Flags, readClFlags, readFlags } from "../../../toolchain/flags/sort-flags.js";
import type { LoadOptions } from "../../loaded.js";
import { chosenTargets } from "../../targets.js";

export function readUserFlags(options: LoadOptions): Flags {
  const words = expandResponseFiles(options.flags ?? [], ".");
  const targets = chosenTargets(options) ?? [];
  const isForMsvc =
    targets.length > 0 ? targets.every((target) => target.systemCompiler === "msvc") : process.platform === "win32";
  return (areClFlags(words, isForMsvc) ? readClFlags : readFlags)(words, ".", "user");
}

export function doubtsAboutUserFlags({ leftOut }: Flags): Warning[] {
  if (leftOut.length === 0) return [];
  const text = `left out from the compiler flags: ${leftOut.join(" ")}. If one shapes types, give its like in clang's spelling.`;
  return [{ code: "flag-left-out", text }];
}
