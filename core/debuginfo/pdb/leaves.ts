// CodeView's record kinds and variable-length numbers, by the names in Microsoft's cvinfo.h.

import type { Cursor } from "../bytes/cursor.js";
import { hex } from "../errors.js";

export enum Leaf {
  EndPrecompiled = 0x0014,
  Modifier = 0x1001,
  Pointer = 0x1002,
  Procedure = 0x1008,
  MemberFunction = 0x1009,
  ArgumentList = 0x1201,
  FieldList = 0x1203,
  BitField = 0x1205,
  MethodList = 0x1206,
  BaseClass = 0x1400,
  VirtualBaseClass = 0x1401,
  IndirectVirtualBaseClass = 0x1402,
  Index = 0x1404,
  VtablePointer = 0x1409,
  FriendClass = 0x140a,
  VtableOffset = 0x140c,
  Enumerate = 0x1502,
  Array = 0x1503,
  Class = 0x1504,
  Structure = 0x1505,
  Union = 0x1506,
  Enum = 0x1507,
  Precompiled = 0x1509,
  Alias = 0x150a,
  FriendFunction = 0x150c,
  Member = 0x150d,
  StaticMember = 0x150e,
  Method = 0x150f,
  NestedType = 0x1510,
  OneMethod = 0x1511,
  NestedTypeEx = 0x1512,
  MemberModify = 0x1513,
  TypeServer = 0x1515,
  Interface = 0x1519,
  BaseInterface = 0x151a,
  VtableShape = 0x000a,
  FunctionId = 0x1601,
  MemberFunctionId = 0x1602,
  StringId = 0x1605,
  SourceLine = 0x1606,
  ModuleSourceLine = 0x1607,
  Class2 = 0x1608,
  Structure2 = 0x1609,
  Union2 = 0x160a,
  Interface2 = 0x160b,
}

const FIRST_NUMERIC_LEAF = 0x8000;

/** LF_CHAR to LF_UOCTWORD: the size in bytes, negative when signed. */
const INTEGER_LEAVES: Readonly<Record<number, number>> = {
  32768: -1,
  32769: -2,
  32770: 2,
  32771: -4,
  32772: 4,
  32777: -8,
  32778: 8,
  32791: -16,
  32792: 16,
};

export function readNumeric(cursor: Cursor): bigint {
  const leaf = cursor.u16();
  if (leaf < FIRST_NUMERIC_LEAF) return BigInt(leaf);
  const size = INTEGER_LEAVES[leaf];
  if (size === undefined) throw cursor.damaged(`a size, offset or enumerator is the leaf ${hex(leaf)}, not an integer`);
  const value = cursor.bigUnsigned(Math.abs(size));
  return size < 0 ? BigInt.asIntN(-size * 8, value) : value;
}

/** A size or an offset in bytes, as bits. */
export function readBits(cursor: Cursor): number | null {
  const bits = Number(readNumeric(cursor)) * 8;
  return bits >= 0 && Number.isSafeInteger(bits) ? bits : null;
}
