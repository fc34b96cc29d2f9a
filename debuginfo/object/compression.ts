import { createRequire } from "node:module";
import { reasonOf, TruelayoutError } from "../../support/errors.js";
import type { Cursor } from "../bytes/cursor.js";
import { Region } from "../bytes/region.js";

const ELFCOMPRESS_ZLIB = 1;
const ELFCOMPRESS_ZSTD = 2;
const DEFLATE_BEST_RATIO = 1032;
const ZSTD_MAGIC = 0xfd2fb528;
const ZSTD_LARGEST_BLOCK = 2 ** 17;
const ZSTD_LARGEST_WINDOW = 2 ** 27;

// Both decoders are loaded on first use, since most files need neither.
const load = createRequire(import.meta.url);

/** Expands a section that has the flag SHF_COMPRESSED. */
export function decompressElfSection(section: Region, littleEndian: boolean, wordSize: number): Region {
  const cursor = section.cursor(littleEndian);
  const method = cursor.u32();
  const size = cursor.seek(wordSize).unsigned(wordSize);
  cursor.skip(wordSize);
  if (method === ELFCOMPRESS_ZLIB) return decompress(section, cursor, size, inflate);
  if (method === ELFCOMPRESS_ZSTD) return decompress(section, section.cursor(true).seek(cursor.position), size, unzstd);
  throw section.unsupported(0, `compression method ${method}`);
}

/** Expands a section in the older GNU form, whose name starts with `.zdebug_`. */
export function decompressGnuSection(section: Region): Region {
  const cursor = section.cursor(false);
  if (cursor.paddedString(4) !== "ZLIB") return section;
  return decompress(section, cursor, cursor.u64(), inflate);
}

function decompress(
  section: Region,
  cursor: Cursor,
  size: number,
  decode: (cursor: Cursor, size: number) => Uint8Array,
): Region {
  const start = cursor.position;
  let bytes: Uint8Array;
  try {
    bytes = decode(cursor, size);
  } catch (error) {
    if (error instanceof TruelayoutError) throw error;
    throw cursor.damaged(`the compressed data cannot be decoded (${reasonOf(error)})`, start);
  }
  if (bytes.length !== size) throw cursor.damaged(`the data expands to ${bytes.length} bytes, not ${size}`, start);
  return Region.of(bytes, section.file, section.label);
}

function inflate(cursor: Cursor, size: number): Uint8Array {
  if (size > cursor.remaining * DEFLATE_BEST_RATIO) throw cursor.damaged(`the data cannot expand to ${size} bytes`);
  const zlib: typeof import("node:zlib") = load("node:zlib");
  // One chunk that is larger than the result saves a copy of it.
  return zlib.inflateSync(cursor.take(cursor.remaining), { chunkSize: size + 64, maxOutputLength: size + 1 });
}

function unzstd(cursor: Cursor, size: number): Uint8Array {
  const fzstd: typeof import("fzstd") = load("fzstd");
  const frames: Uint8Array[] = [];
  for (let left = size; cursor.remaining > 0; ) {
    const start = cursor.position;
    skipZstdFrame(cursor, left);
    const frame = fzstd.decompress(cursor.bytes.subarray(start, cursor.position));
    frames.push(frame);
    left -= frame.length;
    if (left < 0) break;
  }
  return frames.length === 1 && frames[0] ? frames[0] : Buffer.concat(frames);
}

// The decoder allocates what a frame's header asks for, so the header is first checked against the frame's blocks.
function skipZstdFrame(cursor: Cursor, expected: number): void {
  const start = cursor.position;
  if (cursor.u32() !== ZSTD_MAGIC) throw cursor.damaged("no zstd frame starts here", start);
  const flags = cursor.u8();
  const singleSegment = (flags & 0x20) !== 0;
  const window = singleSegment ? 0 : 2 ** (10 + (cursor.u8() >> 3));
  cursor.skip((flags & 3) === 3 ? 4 : flags & 3);
  const sizeBytes = flags >> 6 === 0 ? Number(singleSegment) : 1 << (flags >> 6);
  const stated = cursor.unsigned(sizeBytes) + (sizeBytes === 2 ? 256 : 0);
  let least = 0;
  let most = 0;
  for (let last = false; !last; ) {
    const header = cursor.u16() + cursor.u8() * 0x10000;
    const kind = ["raw", "run", "compressed", "reserved"][(header >> 1) & 3];
    last = (header & 1) !== 0;
    cursor.skip(kind === "run" ? 1 : header >> 3);
    if (kind !== "compressed") least += header >> 3;
    most += kind === "compressed" ? ZSTD_LARGEST_BLOCK : header >> 3;
  }
  if (flags & 4) cursor.skip(4);
  if (stated > most || Math.max(stated, least) > expected || window > ZSTD_LARGEST_WINDOW) {
    throw cursor.damaged("a zstd frame states a size that cannot be right", start);
  }
}
