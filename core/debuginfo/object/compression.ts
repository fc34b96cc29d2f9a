// Sections that are compressed.

import { Region } from "../bytes/region.js";
import { inflate } from "../compression/deflate.js";
import { decodingFailure } from "../compression/failure.js";
import { SizeLimit } from "../compression/limit.js";
import { unzstd } from "../compression/zstd/frames.js";

const ELFCOMPRESS_ZLIB = 1;
const ELFCOMPRESS_ZSTD = 2;

/** Expands a section that has the flag SHF_COMPRESSED. */
export function decompressElfSection(section: Region, littleEndian: boolean, wordSize: number): Region {
  const header = section.cursor(littleEndian, 0, 3 * wordSize);
  const method = header.u32();
  const size = header.seek(wordSize).unsigned(wordSize);
  if (method !== ELFCOMPRESS_ZLIB && method !== ELFCOMPRESS_ZSTD) {
    throw section.unsupported(0, `compression method ${method}`);
  }
  return decompress(section, 3 * wordSize, size, method === ELFCOMPRESS_ZLIB ? inflate : unzstd);
}

/** Expands a section in the older GNU form, whose name starts with `.zdebug_`. */
export function decompressGnuSection(section: Region): Region {
  const header = section.cursorUpTo(false, 0, 12);
  return header.paddedString(4) === "ZLIB" ? decompress(section, 12, header.u64(), inflate) : section;
}

function decompress(section: Region, start: number, size: number, decode: typeof inflate): Region {
  const cursor = section.cursor(true, start);
  let bytes: Uint8Array;
  try {
    bytes = decode(cursor, SizeLimit.forSection(section), size);
  } catch (error) {
    throw decodingFailure(error, cursor);
  }
  if (bytes.length !== size) throw cursor.damaged(`the data expands to ${bytes.length} bytes, not ${size}`, 0);
  return Region.of(bytes, section.file, section.label);
}
