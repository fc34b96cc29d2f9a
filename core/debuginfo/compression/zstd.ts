// The frames of a zstd stream (RFC 8878). The library fzstd decodes them, but it allocates whatever a header asks for
// and ignores the checksum. So each frame is measured here first, and verified afterwards.

import { createRequire } from "node:module";
import type { Cursor } from "../bytes/cursor.js";
import type { SizeLimit } from "./limit.js";
import { zstdChecksum } from "./zstd-checksum.js";

const FRAME_MAGIC = 0xfd2fb528;
/** The low four bits may have any value. */
const SKIPPABLE_MAGIC = 0x184d2a50;
const MAX_BLOCK_BYTES = 2 ** 17;
const BLOCK_KINDS = ["raw", "run", "compressed", "reserved"] as const;
/** The largest that `zstd -d` accepts without a flag. */
const MAX_WINDOW_BYTES = 2 ** 27;

interface Frame {
  /** The header and the blocks. */
  bytes: Buffer;
  /** Its size, or the most that its blocks can hold. A frame that was written to a pipe does not state its size. */
  capacity: number;
  checksum: number | null;
}

/** `cursor` must be little-endian. */
export function unzstd(cursor: Cursor, limit: SizeLimit): Uint8Array {
  const frames: Frame[] = [];
  while (cursor.remaining > 0) {
    const magic = cursor.u32();
    if (magic === FRAME_MAGIC) frames.push(measureFrame(cursor));
    else if (magic >>> 4 === SKIPPABLE_MAGIC >>> 4) cursor.skip(cursor.u32());
    else throw cursor.damaged("no zstd frame starts here", cursor.position - 4);
  }
  limit.check(frames.reduce((total, { capacity }) => total + capacity, 0));
  const fzstd: typeof import("fzstd") = createRequire(import.meta.url)("fzstd");
  const parts = frames.map(({ bytes, capacity, checksum }) => {
    const part = capacity === 0 ? Buffer.alloc(0) : fzstd.decompress(bytes);
    if (checksum !== null && checksum !== zstdChecksum(part)) throw new Error("its checksum is wrong");
    return part;
  });
  return parts.length === 1 && parts[0] ? parts[0] : Buffer.concat(parts);
}

function measureFrame(cursor: Cursor): Frame {
  const start = cursor.position - 4;
  const flags = cursor.u8();
  const singleSegment = (flags & 0x20) !== 0;
  const window = singleSegment ? 0 : 2 ** (10 + (cursor.u8() >> 3));
  if (window > MAX_WINDOW_BYTES) throw cursor.unsupported("zstd with a window above 128 MiB", start);
  const dictionary = cursor.unsigned((flags & 3) === 3 ? 4 : flags & 3);
  if (dictionary !== 0) throw cursor.unsupported("zstd with a dictionary", start);
  const sizeBytes = flags >> 6 === 0 ? Number(singleSegment) : 1 << (flags >> 6);
  const size = sizeBytes === 0 ? null : cursor.unsigned(sizeBytes) + (sizeBytes === 2 ? 256 : 0);
  let [least, most] = [0, 0];
  for (let isLast = false; !isLast; ) {
    const header = cursor.u16() + cursor.u8() * 0x10000;
    const [kind, length] = [BLOCK_KINDS[(header >> 1) & 3], header >> 3];
    isLast = (header & 1) !== 0;
    cursor.skip(kind === "run" ? 1 : length);
    least += kind === "compressed" ? 0 : length;
    most += kind === "compressed" ? MAX_BLOCK_BYTES : length;
  }
  if (size !== null && (size < least || size > most)) {
    throw cursor.damaged("a zstd frame states a size that its blocks cannot have", start);
  }
  const bytes = cursor.bytes.subarray(start, cursor.position);
  return { bytes, capacity: size ?? most, checksum: flags & 4 ? cursor.u32() : null };
}
