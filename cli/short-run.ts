// A binary of a few megabytes is read in half a second. V8 spends longer than that optimizing the reader on other
// threads, and most of the code is ready too late to be used. With less inlining it is ready sooner, for a quarter less CPU
// time in all. Only the command does this, since a library must not change the engine of the program that calls it.

import { statSync } from "node:fs";

/** Smaller inputs are done before V8 optimizes anything. Larger ones run long enough to gain from full inlining. */
const MIN_INPUT_BYTES = 2 ** 20;
const MAX_INPUT_BYTES = 64 * 2 ** 20;
/** V8's default is 920. */
const INLINING_BUDGET = 150;

export async function tuneForShortRun(paths: readonly string[]): Promise<void> {
  // This was measured with Node 20's V8. Later ones have a mid-tier compiler for short runs, and may drop the flag.
  if (!process.versions.v8.startsWith("11.")) return;
  const bytes = paths.reduce((total, path) => total + sizeOf(path), 0);
  if (bytes < MIN_INPUT_BYTES || bytes > MAX_INPUT_BYTES) return;
  (await import("node:v8")).setFlagsFromString(`--max-inlined-bytecode-size-cumulative=${INLINING_BUDGET}`);
}

function sizeOf(path: string): number {
  try {
    return statSync(path).size;
  } catch {
    // It is `-`, `<header.h>`, or a file whose error the loader will report.
    return 0;
  }
}
