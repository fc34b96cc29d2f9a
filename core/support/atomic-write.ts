// The package write-file-atomic is not used here. Its synchronous form (7.0.1) overlooks a short write, so on a full disk
// it replaces the old file with the first part of the new one, and reports success. The test "on a full disk the old file
// stays whole" shows the need.

import { chmodSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { errorCode, fileError } from "./errors.js";

// Two containers that share a folder can have the same process id.
const WRITER = `${process.pid}-${Math.random().toString(36).slice(2, 8)}`;
const PARTIAL_FILE = /^\..*\.(\d+)-\w*\.partial$/s;

/** Replaces a file so that a reader sees all of the old content or all of the new. */
export function writeAtomically(path: string, content: string | Uint8Array, mode?: number): void {
  const partial = join(dirname(path), `.${basename(path)}.${WRITER}.partial`);
  try {
    writeFileSync(partial, content);
    if (mode !== undefined) chmodSync(partial, mode);
    renameSync(partial, path);
  } catch (error) {
    try {
      rmSync(partial, { force: true });
    } catch {
      // The folder that refused the write may refuse this too; the user needs to hear of the first error.
    }
    throw fileError("write", path, error);
  }
}

/** Removes what a writer left in `folder` when it was killed. A writer that still runs is left alone. */
export function removeAbandonedWrites(folder: string): void {
  try {
    for (const name of readdirSync(folder)) {
      const writer = PARTIAL_FILE.exec(name)?.[1];
      if (writer !== undefined && !isRunning(Number(writer))) rmSync(join(folder, name), { force: true });
    }
  } catch {
    // A folder that is missing or read-only is reported later, by the code that writes to it.
  }
}

function isRunning(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}
