// Decodes a zstd stream (RFC 8878). Each frame is measured before any is decoded, so that nothing is allocated for a size
// that its blocks cannot have.
//
// No library is used, since a compressed section must be decoded synchronously. Node 20 has no zstd, the WebAssembly
// builds of libzstd load asynchronously, and fzstd 0.1.1 misreads a match from 64 MiB back or more, as `zstd --long`
// writes. The test "a match from far back" shows the need.

import type { Cursor } from "../../bytes/cursor.js";
import type { SizeLimit } from "../limit.js";
import { BlockDecoder } from "./blocks.js";
import { zstdChecksum } from "./checksum.js";
import { take } from "./literals.js";

const FRAME_MAGIC = 0xfd2fb528;
/** The low four bits may have any value. */
const SKIPPABLE_MAGIC = 0x184d2a50;
const MAX_BLOCK_BYTES = 2 ** 17;
const BLOCK_KINDS = ["raw", "run", "compressed"] as const;

interface Block {
  kind: (typeof BLOCK_KINDS)[number];
  start: number;
  /** For a run, how often its one byte is repeated. */
  length: number;
}

interface Frame {
  blocks: Block[];
  /** A frame that was written to a pipe does not state its size. */
  size: number | null;
  /** Its size, or else the most that its blocks can hold. */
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
  const capacity = frames.reduce((total, frame) => total + frame.capacity, 0);
  limit.check(capacity);
  const output = Buffer.alloc(capacity);
  let length = 0;
  for (const frame of frames) length += decodeFrame(frame, cursor, output.subarray(length, length + frame.capacity));
  return output.subarray(0, length);
}

/** Returns how many bytes it wrote. */
function decodeFrame({ blocks, size, checksum }: Frame, cursor: Cursor, output: Buffer): number {
  const decoder = new BlockDecoder(output);
  for (const { kind, start, length } of blocks) {
    cursor.seek(start);
    if (kind === "raw") decoder.append(take(cursor, length));
    else if (kind === "run") decoder.appendRun(cursor.u8(), length);
    else decoder.appendCompressed(cursor, start + length);
  }
  const { length } = decoder;
  if (size !== null && length !== size) throw new Error("a frame is shorter than it states");
  if (checksum !== null && checksum !== zstdChecksum(output.subarray(0, length)))
    throw new Error("its checksum is wrong");
  return length;
}

function measureFrame(cursor: Cursor): Frame {
  const start = cursor.position - 4;
  const flags = cursor.u8();
  const singleSegment = (flags & 0x20) !== 0;
  // The window's size does not matter, since the whole output is kept.
  if (!singleSegment) cursor.skip(1);
  const dictionary = cursor.unsigned((flags & 3) === 3 ? 4 : flags & 3);
  if (dictionary !== 0) throw cursor.unsupported("zstd with a dictionary", start);
  const sizeBytes = flags >> 6 === 0 ? Number(singleSegment) : 1 << (flags >> 6);
  const size = sizeBytes === 0 ? null : cursor.unsigned(sizeBytes) + (sizeBytes === 2 ? 256 : 0);
  const blocks: Block[] = [];
  let [minSize, maxSize] = [0, 0];
  for (let isLast = false; !isLast; ) {
    const header = cursor.u16() + cursor.u8() * 0x10000;
    const [kind, length] = [BLOCK_KINDS[(header >> 1) & 3], header >> 3];
    if (kind === undefined) throw cursor.damaged("a zstd block is of no known kind", cursor.position - 3);
    isLast = (header & 1) !== 0;
    if (length > 0 || kind === "compressed") blocks.push({ kind, start: cursor.position, length });
    cursor.skip(kind === "run" ? 1 : length);
    minSize += kind === "compressed" ? 0 : length;
    maxSize += kind === "compressed" ? MAX_BLOCK_BYTES : length;
  }
  if (size !== null && (size < minSize || size > maxSize)) {
    throw cursor.damaged("a zstd frame states a size that its blocks cannot have", start);
  }
  return { blocks, size, capacity: size ?? maxSize, checksum: flags & 4 ? cursor.u32() : null };
}
