// The flags and the printing that emit and repack share.

import type { Command } from "commander";
import type { Loaded } from "../core/input/loaded.js";
import type { Destination, FileCheck } from "../core/render/generated-file.js";
import { printable, printableLines } from "../core/support/printable.js";
import { EXIT_FOUND, note, print } from "./output.js";

const MAX_MISMATCHES = 10;

export function defineDestination(command: Command): Command {
  return command
    .option("-o, --output <file>", "where to write (default: standard output)")
    .option("--check", "write nothing, and exit with 1 if the file no longer matches the input");
}

interface Generated {
  text: string;
  /** The input, on each of its targets. */
  loaded: readonly Loaded[];
  check: FileCheck | null;
}

export function printGenerated({ text, loaded, check }: Generated, { output }: Destination): void {
  for (const { name, kind, layouts } of loaded) if (kind === "source") note(`${name}: ${layouts.producer}`);
  if (output === undefined) print(text);
  if (check === null || check.status === "current") return;
  process.exitCode = EXIT_FOUND;
  if (check.diff !== null) print(printableLines(check.diff));
  for (const mismatch of check.mismatches.slice(0, MAX_MISMATCHES)) note(`  ${printable(mismatch)}`);
  if (check.mismatches.length > MAX_MISMATCHES) note(`  and ${check.mismatches.length - MAX_MISMATCHES} more`);
  const state = check.status === "missing" ? "is missing" : `no longer matches ${loaded[0]?.name}`;
  note(`${output} ${state}. Run the same command without --check to write it.`);
}
