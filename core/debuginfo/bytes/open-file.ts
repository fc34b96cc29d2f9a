import { closeSync, constants, fstatSync, openSync } from "node:fs";
import { errorCode, fileError, TruelayoutError } from "../../support/errors.js";
import { currentRun } from "../../support/run-context.js";
import { Region } from "./region.js";

export interface OpenFile {
  region: Region;
  close(): void;
}

export function openFile(path: string): OpenFile {
  let descriptor: number;
  try {
    // A binary can name any path as its debug file, and a plain open of a FIFO would wait for ever.
    descriptor = openSync(path, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0));
  } catch (error) {
    throw fileError("read", path, error);
  }
  const stats = fstatSync(descriptor);
  if (!stats.isFile()) {
    closeSync(descriptor);
    throw new NotAFileError(`cannot read ${path}: it is ${stats.isDirectory() ? "a folder" : "not a regular file"}`);
  }
  currentRun().filesRead.add(path);
  return { region: new Region(path, "the file", descriptor, 0, stats.size), close: () => closeSync(descriptor) };
}

class NotAFileError extends TruelayoutError {
  constructor(text: string) {
    super(text, { code: "file-access" });
  }
}

const ABSENT = new Set(["ENOENT", "ENOTDIR", "ENAMETOOLONG", "EINVAL", "ERR_INVALID_ARG_VALUE"]);

/** Returns null when there is no regular file at `path`. Other failures, such as a denied permission, are thrown. */
export function openIfPresent(path: string): OpenFile | null {
  try {
    return openFile(path);
  } catch (error) {
    if (error instanceof NotAFileError) return null;
    if (error instanceof TruelayoutError && ABSENT.has(errorCode(error.cause) ?? "")) return null;
    throw error;
  }
}
