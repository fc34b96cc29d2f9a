// zlib and gzip, which Node decodes.

import { createRequire } from "node:module";
import { errorCode } from "../../support/errors.js";
import type { Cursor } from "../bytes/cursor.js";
import type { SizeLimit } from "./limit.js";

const BEST_RATIO = 1032;

// Node's zlib is loaded on first use, since most files are not compressed.
const loadZlib = (): typeof import("node:zlib") => createRequire(import.meta.url)("node:zlib");

/** Expands a zlib stream that is said to hold `size` bytes. */
export function inflate(cursor: Cursor, limit: SizeLimit, size: number): Uint8Array {
  if (size > cursor.remaining * BEST_RATIO) throw cursor.damaged(`the data cannot expand to ${size} bytes`);
  limit.check(size);
  // One chunk that is larger than the result saves a copy of it.
  return loadZlib().inflateSync(cursor.take(cursor.remaining), { chunkSize: size + 64, maxOutputLength: size + 1 });
}

export function gunzip(cursor: Cursor, limit: SizeLimit): Uint8Array {
  // The size at the end of a gzip file cannot be trusted: it counts only the last member, and wraps at 4 GiB.
  try {
    return loadZlib().gunzipSync(cursor.take(cursor.remaining), { chunkSize: 2 ** 18, maxOutputLength: limit.bytes });
  } catch (error) {
    if (errorCode(error) === "ERR_BUFFER_TOO_LARGE") limit.check(Number.POSITIVE_INFINITY);
    throw error;
  }
}
