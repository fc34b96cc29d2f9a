// A probe moves a value in chunks, each to or from a volatile global of its own. A chunk is at most a word, and never
// crosses the edge of a leaf, so that it comes from a single register. Whole values are never copied, since compilers do
// that with loops and library calls.

import type { Type } from "../../../core/layout/model.js";
import type { Target } from "../../../core/targets/targets.js";
import { dataBytes, type Leaf, leavesOf, MAX_ITEMIZED_BYTES, X87_BYTES } from "../leaves.js";

export interface Chunk {
  /** In bytes, like `size`. */
  offset: number;
  size: number;
  isFloat: boolean;
  isData: boolean;
}

export interface ChunkedValue {
  size: number;
  leaves: Leaf[];
  /** In the order of their offsets. Those of a large value cover only its start and its last byte. */
  chunks: Chunk[];
}

/** The start of a large value may be in registers: at most eight of eight bytes. The rest is one run. */
const SAMPLED_BYTES = 72;

export function chunkValue(type: Type, size: number, { architecture, pointerBits }: Target): ChunkedValue {
  const wordBytes = pointerBits / 8;
  const leaves = leavesOf(type, architecture);
  const covered = size > MAX_ITEMIZED_BYTES ? SAMPLED_BYTES : size;
  const isData = dataBytes(leaves, covered);
  const edges = new Set([covered, ...leaves.flatMap(edgesOf)]);
  const chunks: Chunk[] = [];
  for (let offset = 0; offset < covered; ) {
    let length = 1;
    const canDouble = (): boolean =>
      length < wordBytes &&
      offset % (2 * length) === 0 &&
      !Array.from({ length }, (_, at) => offset + length + at).some((edge) => edges.has(edge));
    while (canDouble()) length *= 2;
    // gcc drops a store to a part of an x87 number, so such a number is moved whole.
    const first = leaves.filter(({ start, end }) => start < offset + X87_BYTES && end > offset);
    if (
      first.length > 0 &&
      first.every(({ start, end, isFloat }) => isFloat && start === offset && end === start + X87_BYTES)
    )
      length = X87_BYTES;
    const sharing = leaves.filter(({ start, end }) => start < offset + length && end > offset);
    const isWholeFloat = ({ start, end, isFloat }: Leaf): boolean =>
      isFloat && start === offset && end === start + length;
    const isFloat = length >= 4 && sharing.length > 0 && sharing.every(isWholeFloat);
    chunks.push({ offset, size: length, isFloat, isData: isData[offset] === true });
    offset += length;
  }
  if (covered < size) chunks.push({ offset: size - 1, size: 1, isFloat: false, isData: true });
  return { size, leaves, chunks };
}

function edgesOf({ start, end, laneBytes = end - start }: Leaf): number[] {
  return [...Array.from({ length: (end - start) / laneBytes }, (_, at) => start + at * laneBytes), end];
}
