// clang's DWARF describes `int *__ptr32` exactly as it does `int *`. So both start as one type, and a use of it that
// proves to have another width gets a copy of its own.

import { isRecord, type PointerType, type Type } from "./model.js";

type Width = Pick<Type, "sizeBits" | "alignBits" | "alignInferred">;

/** The pointer that `type` is, or is an array of, and how many subscripts lead to it. */
export function heldPointer(type: Type): { pointer: PointerType; subscripts: number } | null {
  let subscripts = 0;
  for (let inner = type; ; ) {
    if (inner.kind === "pointer") return { pointer: inner, subscripts };
    if (inner.kind === "typedef" || inner.kind === "qualified") inner = inner.target;
    else if (inner.kind === "array") {
      inner = inner.element;
      subscripts++;
    } else return null;
  }
}

/** Gives the pointer in `type` another width, in a copy. A typedef means one thing everywhere, so it changes in place. */
export function withPointerWidth(type: Type, width: Width): Type {
  if (heldPointer(type)?.pointer.sizeBits === width.sizeBits) return type;
  switch (type.kind) {
    case "pointer":
      return { ...type, ...width };
    case "array":
      return refit({ ...type, element: withPointerWidth(type.element, width) });
    case "qualified":
      return refit({ ...type, target: withPointerWidth(type.target, width) });
    case "typedef":
      type.target = withPointerWidth(type.target, width);
      return refit(type);
    default:
      return type;
  }
}

/** Updates the sizes of arrays, typedefs and members after the widths of their pointers have changed. */
export function refitPointerHolders(types: Iterable<Type>): void {
  for (const type of types) {
    if (heldPointer(type)) refit(type);
    for (const member of isRecord(type) ? type.members : []) {
      if (heldPointer(member.type)) member.sizeBits = refit(member.type).sizeBits;
    }
  }
}

function refit(type: Type): Type {
  if (type.kind !== "array" && type.kind !== "typedef" && type.kind !== "qualified") return type;
  const inner = refit(type.kind === "array" ? type.element : type.target);
  const count = type.kind === "array" ? type.length : 1;
  // A flexible array's size does not depend on its elements.
  if (!count) return type;
  const sizeBits = inner.sizeBits === null ? null : inner.sizeBits * count;
  if (sizeBits === type.sizeBits) return type;
  return Object.assign(type, { sizeBits, alignBits: inner.alignBits, alignInferred: inner.alignInferred });
}
