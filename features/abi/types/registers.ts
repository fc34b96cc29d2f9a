// A small record is passed in integer or in floating-point registers according to its members. So a member that is added
// to a union, or in padding, can change the registers while every size and offset stays the same.

import { isRecord, type Machine, type Type, underlying } from "../../../core/layout/model.js";

interface Leaf {
  offsetBits: number;
  sizeBits: number;
  isFloat: boolean;
}

/** No ABI here passes a larger record in floating-point registers. */
const MAX_BITS = 1024;
const HOMOGENEOUS_LIMITS: Readonly<Partial<Record<string, number>>> = { aarch64: 4, arm: 4, powerpc64: 8 };

/** Says which registers carry a value of the type. It is null where that does not depend on the members, or is unknown. */
export function registersFor(type: Type, { architecture, container }: Machine): string | null {
  const { sizeBits } = type;
  const leaves = sizeBits !== null && sizeBits <= MAX_BITS ? leavesOf(type, 0) : null;
  if (leaves === null || sizeBits === null) return null;
  if (architecture === "x86_64" && container !== "coff" && container !== "pdb" && sizeBits <= 128) {
    // The System V ABI classifies each eight bytes on their own.
    const classAt = (start: number): string => {
      const inside = leaves.filter((leaf) => leaf.offsetBits < start + 64 && leaf.offsetBits + leaf.sizeBits > start);
      return inside.length === 0 ? "no" : inside.every(({ isFloat }) => isFloat) ? "floating-point" : "integer";
    };
    return `${(sizeBits > 64 ? [0, 64] : [0]).map(classAt).join(" and ")} registers`;
  }
  const limit = HOMOGENEOUS_LIMITS[architecture ?? ""];
  const width = leaves[0]?.sizeBits;
  if (limit === undefined || width === undefined) return null;
  const isHomogeneous = leaves.every((leaf) => leaf.isFloat && leaf.sizeBits === width) && sizeBits <= limit * width;
  return isHomogeneous ? "floating-point registers" : "integer registers or memory";
}

function leavesOf(given: Type, offsetBits: number, sizeBits = given.sizeBits): Leaf[] | null {
  const type = underlying(given);
  if (sizeBits === null || type.kind === "incomplete" || type.kind === "unsupported") return null;
  if (sizeBits === 0) return [];
  let parts: (Leaf[] | null)[];
  if (isRecord(type)) {
    parts = [...type.bases, ...type.members].map((part) =>
      part.offsetBits === null
        ? null
        : leavesOf(part.type, offsetBits + part.offsetBits, "sizeBits" in part ? part.sizeBits : undefined),
    );
  } else if (type.kind === "array" && !type.vector) {
    const stride = type.element.sizeBits ?? 0;
    const length = Math.min(type.length ?? 0, MAX_BITS);
    parts = Array.from({ length }, (_, index) => leavesOf(type.element, offsetBits + index * stride));
  } else if (type.kind === "scalar" && type.encoding === "complex") {
    return [0, sizeBits / 2].map((start) => ({
      offsetBits: offsetBits + start,
      sizeBits: sizeBits / 2,
      isFloat: true,
    }));
  } else {
    return [
      { offsetBits, sizeBits, isFloat: type.kind === "array" || (type.kind === "scalar" && type.encoding === "float") },
    ];
  }
  return parts.includes(null) ? null : parts.flatMap((part) => part ?? []);
}
