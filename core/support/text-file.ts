import { isUtf8 } from "node:buffer";
import { closeSync, fstatSync, openSync, readSync, statSync } from "node:fs";
import { errorCode, fileError, TruelayoutError, userError } from "./errors.js";
import { pause } from "./pause.js";
import { currentRun } from "./run-context.js";

const MAX_TEXT_BYTES = 16 * 2 ** 20;
/** The limit for cly with its figures, which can be many times longer than the input. */
export const MAX_ANNOTATED_BYTES = 256 * 2 ** 20;
export const STANDARD_INPUT = 0;

/** Decodes UTF-8, UTF-16 or Latin-1, drops a byte-order mark, and turns every line end into LF. */
export function decodeText(bytes: Uint8Array): string {
  const text = decodeKeepingLineEnds(bytes);
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

export function decodeKeepingLineEnds(bytes: Uint8Array): string {
  const text = decodeCharacters(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  return text.startsWith("\ufeff") ? text.slice(1) : text;
}

export function isUtf16(bytes: Uint8Array): boolean {
  return utf16Order(bytes) !== null;
}

export function utf16Order(bytes: Uint8Array): "little" | "big" | null {
  const [first, second] = bytes;
  if (bytes.length < 2 || bytes.length % 2 !== 0) return null;
  // Each of our formats starts with an ASCII character, so UTF-16 without a mark has a zero in its first two bytes.
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "little";
  return (first === 0xfe && second === 0xff) || (first === 0 && second !== 0) ? "big" : null;
}

function decodeCharacters(bytes: Buffer): string {
  const order = utf16Order(bytes);
  if (order !== null) return (order === "big" ? Buffer.from(bytes).swap16() : bytes).toString("utf16le");
  if (isUtf8(bytes)) return bytes.toString("utf8");
  const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  return bytes.toString("latin1", marked ? 3 : 0);
}

/** Reads a file or standard input. More than `limit` bytes is an error, and the rest is then not read. */
export function readLimited(source: string | typeof STANDARD_INPUT, limit = MAX_TEXT_BYTES): Buffer {
  const name = source === STANDARD_INPUT ? "standard input" : source;
  let descriptor: number = STANDARD_INPUT;
  try {
    if (source !== STANDARD_INPUT) descriptor = openSync(source, "r");
    // Standard input may be a file too.
    currentRun().filesRead.add(source === STANDARD_INPUT ? "/dev/stdin" : source);
    const bytes = readUpTo(descriptor, limit);
    if (bytes !== null) return bytes;
  } catch (error) {
    throw fileError("read", name, error);
  } finally {
    if (descriptor !== STANDARD_INPUT) closeSync(descriptor);
  }
  throw userError("too-large", `${name} is larger than the limit of ${limit / 2 ** 20} MiB. Split it up.`);
}

function readUpTo(descriptor: number, limit: number): Buffer | null {
  const { size } = fstatSync(descriptor);
  if (size > limit) return null;
  let bytes = Buffer.allocUnsafe(size + 1);
  let length = 0;
  while (length <= limit) {
    if (length === bytes.length) bytes = Buffer.concat([bytes], length * 2 + 65536);
    try {
      const count = readSync(descriptor, bytes, length, bytes.length - length, null);
      if (count === 0) return bytes.subarray(0, length);
      length += count;
    } catch (error) {
      if (errorCode(error) !== "EAGAIN") throw error;
      pause(5);
    }
  }
  return null;
}

/** Reads a file, or gives null when there is no such file. */
export function readIfPresent(path: string, limit = MAX_TEXT_BYTES): Buffer | null {
  try {
    // A stat is much cheaper than a thrown error, and most files that are looked for this way are absent.
    return statSync(path, { throwIfNoEntry: false }) === undefined ? null : readLimited(path, limit);
  } catch (error) {
    throw error instanceof TruelayoutError ? error : fileError("read", path, error);
  }
}

export function readText(source: string | typeof STANDARD_INPUT, limit = MAX_TEXT_BYTES): string {
  return decodeText(readLimited(source, limit));
}
