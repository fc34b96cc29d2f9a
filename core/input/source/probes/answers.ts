// Writes the compiler's answers into the model, and works out what follows from them.

import { alignRecord, scalarAlignment } from "../../../debuginfo/link/alignment.js";
import { isRecord, type Machine, type Type } from "../../../layout/model.js";
import { heldPointer, withPointerWidth } from "../../../layout/pointer-width.js";
import { pointerSlots } from "./plan.js";

/** Gives the types that had no probe the alignment that follows from those that had. */
export function deriveAlignments(all: ReadonlySet<Type>, measured: Set<Type>, machine: Machine): void {
  for (const type of all) inherit(type, measured);
  // An anonymous member's type cannot be named, but more can be inferred now. The inner types were reached last.
  for (const type of [...all].reverse()) {
    if (isRecord(type) && !measured.has(type) && (type.alignBits === null || type.alignInferred)) {
      alignRecord(type, null, false, machine);
    }
  }
}

/** `sizes` has the bytes of each pointer that `holder` holds, in the order of `pointerSlots`. */
export function applyWidths(holder: Type, sizes: readonly (number | null)[], machine: Machine): void {
  const slots = pointerSlots(holder);
  if (slots.length !== sizes.length) return;
  for (const [index, { member }] of slots.entries()) {
    const bytes = sizes[index] ?? null;
    if (bytes === null) continue;
    const isMemberPointer = heldPointer(member?.type ?? holder)?.pointer.style === "member-pointer";
    const alignBits = isMemberPointer ? null : scalarAlignment(bytes * 8, machine);
    const width = { sizeBits: bytes * 8, alignBits, alignInferred: alignBits !== null };
    if (member) member.type = withPointerWidth(member.type, width);
    else withPointerWidth(holder, width);
  }
}

/**
 * Records an answer for `asked`, and for an untagged type that takes its name. Debug info leaves out the size of small
 * atomic types, so a probe gives a small type's size too: with 2 added, since 1 stands for a large type.
 */
export function applyAnswer(
  asked: Type,
  alignBytes: number | null,
  sizePlusTwo: number | null,
  measured: Set<Type>,
): void {
  if (alignBytes === null) return;
  const name = asked.kind === "typedef" ? asked.name : null;
  for (let type = asked; ; ) {
    // Two types that the debug info cannot tell apart may be aligned differently.
    type.alignBits = measured.has(type) && type.alignBits !== alignBytes * 8 ? null : alignBytes * 8;
    type.alignInferred = false;
    if (sizePlusTwo !== null && sizePlusTwo >= 2) type.sizeBits ??= (sizePlusTwo - 2) * 8;
    measured.add(type);
    if (type.kind !== "typedef" && type.kind !== "qualified") return;
    const inner = type.target;
    const takesName = "tagged" in inner && !inner.tagged && inner.name === name;
    const isTransparent = type.kind === "qualified" && type.qualifier !== "_Atomic" && name === null;
    if (!takesName && !isTransparent && !(name !== null && isQualifiedUntagged(inner, name))) return;
    type = inner;
  }
}

function isQualifiedUntagged(type: Type, name: string): boolean {
  let inner = type;
  while (inner.kind === "qualified" && inner.qualifier !== "_Atomic") inner = inner.target;
  return "tagged" in inner && !inner.tagged && inner.name === name;
}

/** Arrays and qualified types are aligned as what they are made of. Members are as large as their types. */
function inherit(start: Type, measured: Set<Type>): void {
  const chain: Type[] = [];
  let type: Type | null = start;
  while (type !== null && !measured.has(type)) {
    chain.push(type);
    type =
      type.kind === "array" && !type.vector
        ? type.element
        : type.kind === "qualified" && type.qualifier !== "_Atomic"
          ? type.target
          : null;
  }
  let inner = type;
  for (const outer of chain.reverse()) {
    if (inner === null) break;
    outer.alignBits = inner.alignBits;
    outer.alignInferred = false;
    const count = outer.kind === "array" ? outer.length : 1;
    if (inner.sizeBits !== null && count !== null) outer.sizeBits ??= inner.sizeBits * count;
    measured.add(outer);
    inner = outer;
  }
  if (!isRecord(start)) return;
  for (const member of start.members) {
    if (member.sizeBits !== null) continue;
    if (!isRecord(member.type)) inherit(member.type, measured);
    // In a record of unknown size, an array that seems empty may have a variable length.
    member.sizeBits = start.sizeBits === null ? member.type.sizeBits || null : member.type.sizeBits;
  }
}
