// Structs that take the place of types that C does not have, such as a decimal float or a pointer to a member function.

import type { Member, RecordType, Type } from "../../layout/model.js";
import { alignDividing } from "../../targets/scalars.js";

function struct(name: string, sizeBits: number, alignBits: number | null, members: Member[]): RecordType {
  const figures = { sizeBits, alignBits, alignInferred: false };
  return { kind: "struct", name, tagged: true, bases: [], members, location: null, ...figures };
}

function member(name: string, type: Type, offsetBits: number): Member {
  const { sizeBits } = type;
  return { name, type, offsetBits, sizeBits, bitField: false, alignBits: null, artificial: false, location: null };
}

function integer(sizeBits: number, encoding: "signed" | "unsigned"): Type {
  return { kind: "scalar", name: "", encoding, floatFormat: null, sizeBits, alignBits: null, alignInferred: false };
}

/** A struct of plain bytes with the given size and alignment. */
export function opaqueStruct(sizeBits: number, alignBits: number | null): RecordType {
  const align = alignDividing(alignBits ?? 8, sizeBits);
  const figures = { sizeBits, alignBits: 8, alignInferred: true };
  const bytes: Type = {
    kind: "array",
    element: integer(8, "unsigned"),
    length: sizeBits / 8,
    vector: false,
    ...figures,
  };
  return struct(`opaque_${sizeBits / 8}_align_${align / 8}`, sizeBits, align, [member("bytes", bytes, 0)]);
}

/** The Itanium C++ ABI defines a pointer to a member function as this struct. */
export function memberFunctionPointer(pointerBits: number): RecordType {
  const members = [
    member("ptr", integer(pointerBits, "unsigned"), 0),
    member("adj", integer(pointerBits, "signed"), pointerBits),
  ];
  return struct("member_function_pointer", 2 * pointerBits, null, members);
}
