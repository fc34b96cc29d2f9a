// Writes a file that the user named, as with -o or --save. It never replaces a file that the same run has read: an input,
// a header that an input includes, a separate debug file, a compilation database or a settings file.

import { realpathSync, statSync } from "node:fs";
import { writeAtomically } from "./atomic-write.js";
import { userError } from "./errors.js";
import { type Message, message } from "./message.js";
import { currentRun } from "./run-context.js";

/** `setting` is the option that named the path, for the error. */
export function writeOutputFile(path: string, content: string | Uint8Array, setting: Message): void {
  refuseToOverwrite(currentRun().filesRead, path, setting);
  writeAtomically(path, content);
}

/** Throws when `path` is one of `inputs`, under any name. */
export function refuseToOverwrite(inputs: Iterable<string>, path: string, setting: Message): void {
  const identity = identityOf(path);
  const input = identity === null ? undefined : [...inputs].find((each) => identityOf(each) === identity);
  if (input === undefined) return;
  throw userError("invalid-option", message`${setting} ${path} would overwrite the input ${input}. Name another file.`);
}

/** Null unless the path leads to a regular file. A terminal or /dev/null may be both read and written. */
function identityOf(path: string): string | null {
  try {
    const status = statSync(path, { bigint: true, throwIfNoEntry: false });
    if (!status?.isFile()) return null;
    // Some network file systems give every file the number 0.
    return status.ino === 0n ? realpathSync.native(path) : `${status.dev}:${status.ino}`;
  } catch {
    return null;
  }
}
