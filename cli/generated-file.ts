// The printing that emit and repack share.

import type { Loaded } from "../core/input/loaded.js";
import type { Delivery, Destination } from "../core/render/generated-file.js";
import { printable, printableLines } from "../core/support/printable.js";
import { exitWith, note, print } from "./output.js";

const MAX_MISMATCHES = 10;

interface Generated extends Delivery {
  /** The input, on each of its targets. */
  loaded: readonly Loaded[];
}

export function printGenerated({ text, loaded, check, outcome }: Generated, { output }: Destination): void {
  for (const { name, kind, layouts } of loaded) if (kind === "source") note(`${name}: ${layouts.producer}`);
  if (output === undefined) print(text);
  exitWith(outcome);
  if (check === null || check.status === "current") return;
  if (check.diff !== null) print(printableLines(check.diff));
  for (const mismatch of check.mismatches.slice(0, MAX_MISMATCHES)) note(`  ${printable(mismatch)}`);
  if (check.mismatches.length > MAX_MISMATCHES) note(`  and ${check.mismatches.length - MAX_MISMATCHES} more`);
  const state = check.status === "missing" ? "is missing" : `no longer matches ${loaded[0]?.name}`;
  note(`${output} ${state}. Run the same command without --check to write it.`);
}
