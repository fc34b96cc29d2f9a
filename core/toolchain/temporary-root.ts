import { accessSync, constants } from "node:fs";
import { tmpdir } from "node:os";
import { sep } from "node:path";
import { reasonOf, type TruelayoutError, userError } from "../support/errors.js";

/**
 * Throws when no temporary folder can be made. A command asks this before it starts many calls, since it would otherwise
 * report the one fault as a failure of each call, and exit as if it had found something.
 */
export function checkTemporaryRoot(): void {
  try {
    accessSync(`${tmpdir()}${sep}.`, constants.W_OK);
  } catch (error) {
    throw noTemporaryFolder(error);
  }
}

export function noTemporaryFolder(error: unknown): TruelayoutError {
  const variable = process.platform === "win32" ? "TEMP" : "TMPDIR";
  const text = `cannot make a temporary folder in ${tmpdir()}: ${reasonOf(error)}. ${variable} names another place.`;
  return userError("file-access", text, error);
}
