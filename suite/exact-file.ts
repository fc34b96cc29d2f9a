// Compares a file with the bytes that it should hold, as quickly as a file can be read.

import { closeSync, constants, openSync, readSync } from "node:fs";

// A suite has thousands of files, and allocating a buffer for each costs more than reading it.
let shared = Buffer.allocUnsafeSlow(2 ** 16);

/** False too when the file cannot be read, or when there are no bytes to hold it to. */
export function holdsExactly(path: string, wanted: Buffer | null): boolean {
  if (wanted === null) return false;
  const { length } = wanted;
  if (shared.length <= length) shared = Buffer.allocUnsafeSlow(length * 2);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, constants.O_RDONLY);
    return readSync(descriptor, shared, 0, length + 1, 0) === length && wanted.compare(shared, 0, length) === 0;
  } catch {
    return false;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
