// Reads what gcc, clang and cl print: which probes they blame, and which flags they refuse or ignore.

import type { Family } from "../layout/provenance.js";
import type { Warning } from "../support/warnings.js";
import type { Flag } from "./flags/sort-flags.js";
import type { RunResult } from "./process.js";

/** A compiler's messages call the probes this, and number them from 1. */
export const PROBE_FILE = "truelayout-probes";

const REFUSED_FLAG = /error: (unrecognized (command.line )?option|unknown argument|unsupported (option|argument)).*/g;
const IGNORED_FLAG = /warning: (argument unused during compilation|optimization flag|ignoring) ?:? '(-[fm][^']*)'/g;
/** Those of the flags that clang ignores which would shape types in gcc. */
const SHAPING_FLAG = /bitfield|pack|align|enum|struct|double|wchar|abi/;
/** These make each family say which attributes, pragmas and flags it ignored. gcc cannot be told to say nothing else. */
const GCC_WARNINGS = ["-Wattributes", "-Wpragmas", "-Wunknown-pragmas", "-Wsystem-headers"];
const CLANG_WARNINGS = [
  ...["-Wno-everything", "-Wunknown-attributes", "-Wignored-attributes", "-Wunknown-pragmas", "-Wignored-pragmas"],
  ...["-Wignored-optimization-argument", "-Wunused-command-line-argument", "-Woption-ignored", "-Wsystem-headers"],
];

/** Turns on those warnings that are read, or else none at all. */
export function warningFlags(family: Family, isSilent: boolean): readonly string[] {
  // Some of clang's warnings count as errors unless they are turned off, and -w alone does not do that.
  if (isSilent) return family === "gcc" ? ["-w"] : ["-w", "-Wno-everything"];
  return family === "gcc" ? GCC_WARNINGS : CLANG_WARNINGS;
}

/** The indexes of the probes that a failure's messages name. cl writes its messages to standard output. */
export function blamedProbes({ stdout, stderr }: RunResult): Set<number> {
  const places = `${stdout}${stderr}`.matchAll(new RegExp(`${PROBE_FILE}[:(](\\d+)`, "g"));
  return new Set([...places].map(([, line]) => Number(line) - 1));
}

/** Gives a test of whether the messages refuse a flag. */
export function refusesFlag(said: string): (flag: Flag) => boolean {
  // A complaint names the flag first, and may go on to suggest another.
  const named = (said.match(REFUSED_FLAG) ?? []).map(
    (line) => (/to option '([^']+)'/.exec(line) ?? /'([^']+)'/.exec(line))?.[1] ?? "",
  );
  return ([option]) => named.some((name) => option === name || (name.endsWith("=") && option.startsWith(name)));
}

export function ignoredFlagWarnings(family: Family, said: string): Warning[] {
  const flags = [...said.matchAll(IGNORED_FLAG)].map(([, , flag = ""]) => flag);
  return flags
    .filter((flag) => SHAPING_FLAG.test(flag))
    .map((flag) => ({
      code: "flag-left-out",
      text: `${family} ignores ${flag}, which may shape types in another compiler.`,
    }));
}
