// Writes files so that a reader sees all of the old content or all of the new: the content goes into a temporary file
// in the same folder, which is then renamed. In other ways a write acts like the shell's `>`.
//
// The package write-file-atomic is not used here. Its synchronous form (7.0.1) overlooks a short write, so on a full disk
// it replaces the old file with the first part of the new one, and reports success. The test "on a full disk the old file
// stays whole" shows the need.

import {
  chmodSync,
  chownSync,
  lstatSync,
  readdirSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, isAbsolute, join, sep } from "node:path";
import { errorCode, fileError } from "./errors.js";
import { throwIfAborted } from "./run-context.js";
import { writeFully } from "./write-fully.js";

// Two containers that share a folder can have the same process id.
const WRITER = `${process.pid}-${Math.random().toString(36).slice(2, 8)}`;
const PARTIAL_FILE = /^\..*\.(\d+)-\w*\.partial$/s;
/** The temporary file's name keeps this much of the real one, so that it fits in 255 bytes. */
const MAX_NAME_LENGTH = 64;
/** Linux gives up after as many. */
const MAX_SYMLINKS = 40;
/** Where /dev/stdout and its like lead, on Linux and on the BSDs. */
const OWN_DESCRIPTOR = new RegExp(`^/(?:dev|proc/${process.pid})/fd/(\\d+)$`);

type Content = string | Uint8Array;

/** Follows symbolic links, keeps the mode and owner of an existing file, and writes into a pipe or a device in place. */
export function writeAtomically(path: string, content: Content): void {
  throwIfAborted();
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    const destination = followSymlinks(path);
    const descriptor = OWN_DESCRIPTOR.exec(destination)?.[1];
    if (descriptor !== undefined) writeFully(Number(descriptor), content);
    else if (existing && !existing.isFile()) writeFileSync(path, content);
    else replace(destination, content, existing);
  } catch (error) {
    throw fileError("write", path, error);
  }
}

/** For a scratch file whose name we chose. Whatever has that name is replaced, so a link there cannot harm its target. */
export function replaceAtomically(path: string, content: Content): void {
  throwIfAborted();
  try {
    replace(path, content, undefined);
  } catch (error) {
    throw fileError("write", path, error);
  }
}

/** Unlike `realpath`, this also follows a link whose target does not exist yet. */
function followSymlinks(start: string): string {
  let path = start;
  for (let count = 0; count < MAX_SYMLINKS && !OWN_DESCRIPTOR.test(path); count++) {
    if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) break;
    path = inRealFolder(path);
    if (OWN_DESCRIPTOR.test(path)) break;
    const target = readlinkSync(path);
    // `join` would cancel `..` against a folder that may itself be a link.
    path = inRealFolder(isAbsolute(target) ? target : `${dirname(path)}${sep}${target}`);
  }
  return path;
}

function inRealFolder(path: string): string {
  return join(realpathSync.native(dirname(path)), basename(path));
}

function replace(path: string, content: Content, existing: Stats | undefined): void {
  const partial = `${dirname(path)}${sep}.${basename(path).slice(0, MAX_NAME_LENGTH)}.${WRITER}.partial`;
  try {
    // The content of a private file must not be readable by others even for a moment.
    writeFileSync(partial, content, { mode: existing ? 0o600 : 0o666 });
    if (existing) copyPermissions(existing, partial);
    renameSync(partial, path);
  } catch (error) {
    try {
      rmSync(partial, { force: true });
    } catch {
      // The folder that refused the write may refuse this too; the user needs to hear of the first error.
    }
    throw error;
  }
}

function copyPermissions({ uid, gid, mode }: Stats, path: string): void {
  try {
    chownSync(path, process.getuid?.() === 0 ? uid : -1, gid);
  } catch {
    // Only a member of the group may give a file to it, and some file systems have no owners.
  }
  if ((statSync(path).mode & 0o7777) !== (mode & 0o7777)) chmodSync(path, mode & 0o7777);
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
