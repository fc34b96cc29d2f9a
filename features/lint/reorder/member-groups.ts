// Says which members may move. A member moves alone, and a run of bit-fields moves as a whole.
import type { RecordType } from "../../../core/layout/model.js";
import { endsInFlexibleArray, isFlexibleArray } from "../type-chains.js";

/** The indexes of members that move as one. */
export type MemberGroup = readonly number[];

/** Groups that may be reordered among themselves. No group may move to another segment. */
export type Segment = readonly MemberGroup[];

/**
 * A flexible array is a segment of its own, and so is a zero-length one in the middle: code uses those to mark off the
 * members between them. So is a vtable pointer, which is not the user's to move.
 */
export function segmentsOf({ members }: RecordType): Segment[] {
  const segments: number[][][] = [];
  let open: number[][] | null = null;
  for (const [index, { type, bitField, artificial }] of members.entries()) {
    if (artificial || isFlexibleArray(type) || (index === members.length - 1 && endsInFlexibleArray(type))) {
      segments.push([[index]]);
      open = null;
      continue;
    }
    if (open === null) {
      open = [];
      segments.push(open);
    }
    if (bitField && members[index - 1]?.bitField) open.at(-1)?.push(index);
    else open.push([index]);
  }
  return segments;
}

/** Whether `order` keeps each run of bit-fields whole, and each member in its segment. */
export function isAllowedOrder(record: RecordType, order: readonly number[]): boolean {
  let position = 0;
  for (const segment of segmentsOf(record)) {
    const byFirst = new Map(segment.map((group) => [group[0], group]));
    while (byFirst.size > 0) {
      const group = byFirst.get(order[position]);
      if (!group?.every((member) => member === order[position++])) return false;
      byFirst.delete(group[0]);
    }
  }
  return position === order.length;
}
