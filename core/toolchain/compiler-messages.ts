// Reads what gcc, clang and cl print: which probes have errors, and which flags they reject or ignore.

import type { Family } from "../layout/provenance.js";
import type { Warning } from "../support/warnings.js";
import type { Flag } from "./flags/sort-flags.js";
import type { RunResult } from "./process.js";

/** The file name that diagnostics give for the probes, whose lines count from 1. */
export const PROBE_FILE = "truelayout-probes";

const REJECTED_FLAG = /error: (unrecognized (command.line )?option|unknown argument|unsupported (option|argument)).*/g;
const IGNORED_FLAG = /warning: (argument unused during compilation|optimization flag|ignoring) ?:? '(-[fm][^']*)'/g;
/** Among the flags that clang ignores, these affect layout in gcc. */
const LAYOUT_FLAG = /bitfield|pack|align|enum|struct|double|wchar|abi/;
/** These warn of ignored attributes, pragmas and flags. gcc has no flag that turns all other warnings off. */
const GCC_WARNINGS = ["-Wattributes", "-Wpragmas", "-Wunknown-pragmas", "-Wsystem-headers"];
const CLANG_WARNINGS = [
  ...["-Wno-everything", "-Wunknown-attributes", "-Wignored-attributes", "-Wunknown-pragmas", "-Wignored-pragmas"],
  ...["-Wignored-optimization-argument", "-Wunused-command-line-argument", "-Woption-ignored", "-Wsystem-headers"],
];

/** Turns on the warnings that we parse, or else turns all warnings off. */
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

/** Returns a predicate for the flags that these diagnostics reject. */
export function rejectedFlagTest(diagnostics: string): (flag: Flag) => boolean {
  // A diagnostic names the flag first, and may go on to suggest another.
  const named = (diagnostics.match(REJECTED_FLAG) ?? []).map(
    (line) => (/to option '([^']+)'/.exec(line) ?? /'([^']+)'/.exec(line))?.[1] ?? "",
  );
  return ([option]) => named.some((name) => option === name || (name.endsWith("=") && option.startsWith(name)));
}

export function ignoredFlagWarnings(family: Family, diagnostics: string): Warning[] {
  const flags = [...diagnostics.matchAll(IGNORED_FLAG)].map(([, , flag = ""]) => flag);
  return flags
    .filter((flag) => LAYOUT_FLAG.test(flag))
    .map((flag) => ({
      code: "flag-left-out",
      text: `${family} ignores ${flag}, which may affect layout in another compiler.`,
    }));
}
