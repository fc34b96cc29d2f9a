// Says which members may move. A member moves alone, and a run of bit-fields moves as a whole.
import type { RecordType } from "../../../core/layout/model.js";
import { isFlexibleArray, isOpenEnded } from "../type-chains.js";

/** The indexes of members that move as one. */
export type MemberGroup = readonly number[];

/** Units that may change places among themselves. No unit may move to another stretch. */
export type Stretch = readonly MemberGroup[];

/**
 * A flexible array is a stretch of its own, and so is a zero-length one in the middle: code uses those to mark off the
 * members between them. So is a vtable pointer, which is not the user's to move.
 */
export function stretchesOf({ members }: RecordType): Stretch[] {
  const stretches: number[][][] = [];
  let open: number[][] | null = null;
  for (const [index, { type, bitField, artificial }] of members.entries()) {
    if (artificial || isFlexibleArray(type) || (index === members.length - 1 && isOpenEnded(type))) {
      stretches.push([[index]]);
      open = null;
      continue;
    }
    if (open === null) {
      open = [];
      stretches.push(open);
    }
    if (bitField && members[index - 1]?.bitField) open.at(-1)?.push(index);
    else open.push([index]);
  }
  return stretches;
}

/** Whether `order` keeps each run of bit-fields whole, and each member in its stretch. */
export function isAllowedOrder(record: RecordType, order: readonly number[]): boolean {
  let position = 0;
  for (const stretch of stretchesOf(record)) {
    const byFirst = new Map(stretch.map((unit) => [unit[0], unit]));
    while (byFirst.size > 0) {
      const unit = byFirst.get(order[position]);
      if (!unit?.every((member) => member === order[position++])) return false;
      byFirst.delete(unit[0]);
    }
  }
  return position === order.length;
}
