// Lets bit-fields be compared between machines of different byte orders, which allocate them from opposite ends of a byte.

import { fillsWholeBytes, offsetFromLowBit } from "../../../core/layout/bit-positions.js";
import type { ByteOrder, Member, RecordType } from "../../../core/layout/model.js";

/** Names the bits of memory that a bit-field occupies. Two bit-fields get the same text only if those are the same. */
export function occupiedBits(member: Member, machineOrder: ByteOrder, outerOffset = 0): string | null {
  if (member.offsetBits === null || member.sizeBits === null) return null;
  const [offset, width, order] = [outerOffset + member.offsetBits, member.sizeBits, member.byteOrder ?? machineOrder];
  const [first, last] = [Math.floor(offset / 8), Math.floor((offset + width - 1) / 8)];
  if (fillsWholeBytes(offset, width)) return first === last ? `byte ${first}` : `bytes ${first} to ${last}`;
  const maskOf = (start: number, count: number): string => {
    const mask = (2 ** count - 1) << ((offsetFromLowBit(start, count, order) ?? 0) % 8);
    return `bits 0x${mask.toString(16).padStart(2, "0")} of byte ${Math.floor(start / 8)}`;
  };
  if (last <= first) return maskOf(offset, width);
  return `${maskOf(offset, 8 - (offset % 8))} to ${maskOf(last * 8, offset + width - last * 8)}`;
}

/** The record's members, with its bit-fields in the order that `model` has them. Unnamed ones are padding, and are dropped. */
export function inCommonOrder(record: RecordType, model: RecordType): Member[] {
  const ranks = new Map(model.members.map(({ name }, index) => [name, index]));
  const rankOf = ({ name }: Member): number => ranks.get(name) ?? model.members.length;
  const members = record.members.filter(({ name, bitField }) => name !== null || !bitField);
  const bitFields = members.filter(({ bitField }) => bitField).sort((a, b) => rankOf(b) - rankOf(a));
  return members.map((member) => (member.bitField ? (bitFields.pop() ?? member) : member));
}
