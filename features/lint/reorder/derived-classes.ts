// A smaller base saves nothing for a derived class that already fills the base's tail padding with its own members.
import type { RecordType } from "../../../core/layout/model.js";
import type { Placement, View } from "../api/view.js";
import { dataEndOf, mayUseMicrosoftAbi, offsetAfter } from "../base-tails.js";
import { placementsOf } from "./placements.js";

export interface TailPaddingUser {
  type: string;
  sizeBits: number | null;
  /** Its size once the base is reordered. Null when that is unknown. */
  newSizeBits: number | null;
}

/** The classes that have a member or another base in the tail padding of `record`, and what `order` would do to them. */
export function tailPaddingUsers(
  record: RecordType,
  placements: readonly Placement[],
  order: readonly number[],
  view: View,
): TailPaddingUser[] {
  const { sizeBits } = record;
  const dataEnd = dataEndOf(record);
  if (sizeBits === null || dataEnd === null || dataEnd === sizeBits) return [];
  // Microsoft's ABI rounds the end of a base up. Only a member at an end that is not rounded rules that ABI out.
  const mayRoundUp = (next: number): boolean =>
    mayUseMicrosoftAbi(view.machine) && (next !== dataEnd || isAligned(dataEnd, record, placements));
  const newEnd = unanimous(placements.map((placement) => placement.endAfter(placement.startBits, order)));
  const users: TailPaddingUser[] = [];
  const pending = [{ holder: record, offset: 0 }];
  for (const { holder, offset } of pending) {
    for (const { derived, base } of view.baseTails.usesAsBase(holder)) {
      const start = offset + (base.offsetBits ?? 0);
      const next = offsetAfter(base, derived);
      // A class that adds nothing after the base leaves the tail padding to the classes that derive from it.
      if (next === Number.POSITIVE_INFINITY) pending.push({ holder: derived, offset: start });
      if (next >= start + sizeBits) continue;
      const isKnown =
        newEnd !== null && !mayRoundUp(next - start) && derived.members.some((each) => each.offsetBits === next);
      const newSizeBits = isKnown ? sizeFrom(start + newEnd, derived, view) : null;
      users.push({ type: derived.name ?? "(anonymous)", sizeBits: derived.sizeBits, newSizeBits });
    }
  }
  return users;
}

function isAligned(offset: number, { members }: RecordType, placements: readonly Placement[]): boolean {
  return placements.some((placement) => members.every((_, index) => offset % placement.alignmentOf(index) === 0));
}

/** The size of a class whose members keep their order, but start from another offset. */
function sizeFrom(startBits: number, record: RecordType, view: View): number | null {
  const order = [...record.members.keys()];
  return unanimous(placementsOf(record, view).placements.map((placement) => placement.sizeOf(order, startBits)));
}

function unanimous(answers: readonly (number | null)[]): number | null {
  return new Set(answers).size === 1 ? (answers[0] ?? null) : null;
}
