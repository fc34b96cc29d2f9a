// Sets V8's flags for runs that end before its optimizing compiler has paid for itself. Only the command does this, since
// a library must not change the engine of the program that calls it.

import { statSync } from "node:fs";

/** Smaller inputs are done before V8 optimizes anything. Larger ones run long enough to gain from full inlining. */
const MIN_INPUT_BYTES = 2 ** 20;
const MAX_INPUT_BYTES = 64 * 2 ** 20;
/** V8's default is 920. */
const INLINING_BUDGET = 150;

/**
 * For this many bytes of cly, V8's optimizing compiler takes more processor time than the whole run does without it. With
 * fewer it never starts, and with more it pays for itself.
 */
const TOO_SHORT_TO_OPTIMIZE = { from: 2 ** 13, to: 2 ** 18 };

export async function tuneForSuite(clyBytes: number): Promise<void> {
  if (clyBytes >= TOO_SHORT_TO_OPTIMIZE.from && clyBytes < TOO_SHORT_TO_OPTIMIZE.to) await setV8Flag("--no-opt");
}

/**
 * A binary of a few megabytes is read in half a second. V8 spends longer than that optimizing the reader on other threads,
 * and most of the code is ready too late to be used. With less inlining it is ready sooner, for a quarter less CPU time.
 */
export async function tuneForShortRun(paths: readonly string[]): Promise<void> {
  // This was measured with Node 20's V8. Later ones have a mid-tier compiler for short runs, and may drop the flag.
  if (!process.versions.v8.startsWith("11.")) return;
  const bytes = paths.reduce((total, path) => total + sizeOf(path), 0);
  if (bytes < MIN_INPUT_BYTES || bytes > MAX_INPUT_BYTES) return;
  await setV8Flag(`--max-inlined-bytecode-size-cumulative=${INLINING_BUDGET}`);
}

async function setV8Flag(flag: string): Promise<void> {
  (await import("node:v8")).setFlagsFromString(flag);
}

function sizeOf(path: string): number {
  try {
    return statSync(path).size;
  } catch {
    // It is `-`, `<header.h>`, or a file whose error the loader will report.
    return 0;
  }
}
