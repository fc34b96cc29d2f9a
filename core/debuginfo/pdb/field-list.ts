import type { Cursor } from "../bytes/cursor.js";
import { hex } from "../errors.js";
import { Leaf, readBits, readNumeric } from "./leaves.js";
import type { TypeRecords } from "./type-records.js";

export type ListedField =
  | { kind: "member"; name: string; type: number; offsetBits: number | null; isHidden: boolean }
  | { kind: "base"; type: number; offsetBits: number | null }
  | { kind: "virtual-base"; type: number; direct: boolean; pointerType: number; pointerOffsetBits: number | null }
  | { kind: "vtable-pointer"; type: number }
  | { kind: "enumerator"; name: string; value: bigint }
  | ({ kind: "method"; name: string } & Method)
  /** `list` is the index of the record that has each overload. */
  | { kind: "overloads"; name: string; list: number };

export interface Method {
  type: number;
  isVirtual: boolean;
  isPure: boolean;
  /** The method is compiler-generated. */
  isGenerated: boolean;
  /** Only an introducing virtual function states its vtable offset. */
  vtableOffset: number | null;
}

const FIRST_PADDING_BYTE = 0xf0;
const PRIVATE = 1;
const PROTECTED = 2;
const VIRTUAL = 1;
const INTRODUCING_VIRTUAL = 4;
const PURE_VIRTUAL = 5;
const PURE_INTRODUCING_VIRTUAL = 6;
const COMPILER_GENERATED = 0x100;

/** Reads the fields that affect a layout or a vtable. A list that is longer than 64 KB continues in another record. */
export function readFieldList(records: TypeRecords, start: number, from: Cursor): ListedField[] {
  const fields: ListedField[] = [];
  const visited = new Set<number>();
  for (let index = start; index !== 0; ) {
    const { leaf, body } = records.at(index, from);
    if (leaf !== Leaf.FieldList || visited.has(index))
      throw from.damaged(`type ${hex(index)} is not a further list of fields`);
    visited.add(index);
    index = 0;
    while (body.remaining > 0) {
      if (body.u8() >= FIRST_PADDING_BYTE) continue;
      const kind = body.seek(body.position - 1).u16();
      const attributes = body.u16();
      if (kind === Leaf.Index) index = body.u32();
      else readField(body, kind, attributes, fields);
    }
  }
  return fields;
}

function readField(body: Cursor, leaf: number, attributes: number, fields: ListedField[]): void {
  if (leaf === Leaf.Enumerate) {
    fields.push({ kind: "enumerator", value: readNumeric(body), name: body.string() });
    return;
  }
  const type = body.u32();
  switch (leaf) {
    case Leaf.Member:
      fields.push({
        kind: "member",
        type,
        offsetBits: readBits(body),
        name: body.string(),
        isHidden: [PRIVATE, PROTECTED].includes(attributes & 3),
      });
      return;
    case Leaf.BaseClass:
    case Leaf.BaseInterface:
      fields.push({ kind: "base", type, offsetBits: readBits(body) });
      return;
    case Leaf.VirtualBaseClass:
    case Leaf.IndirectVirtualBaseClass: {
      const direct = leaf === Leaf.VirtualBaseClass;
      fields.push({ kind: "virtual-base", type, direct, pointerType: body.u32(), pointerOffsetBits: readBits(body) });
      readNumeric(body);
      return;
    }
    case Leaf.VtablePointer:
      fields.push({ kind: "vtable-pointer", type });
      return;
    case Leaf.OneMethod:
      fields.push({ kind: "method", ...readMethod(body, attributes, type), name: body.string() });
      return;
    case Leaf.Method:
      fields.push({ kind: "overloads", list: type, name: body.string() });
      return;
    case Leaf.StaticMember:
    case Leaf.NestedType:
    case Leaf.NestedTypeEx:
    case Leaf.MemberModify:
    case Leaf.FriendFunction:
      body.skipString();
      return;
    case Leaf.VtableOffset:
      body.skip(4);
      return;
    case Leaf.FriendClass:
      return;
    default:
      // Fields have no length, so nothing after this one can be found.
      throw body.region.unsupported(body.base + body.position - 8, `a field of the kind ${hex(leaf)}`);
  }
}

function readMethod(body: Cursor, attributes: number, type: number): Method {
  const property = (attributes >> 2) & 7;
  const takesSlot = property === INTRODUCING_VIRTUAL || property === PURE_INTRODUCING_VIRTUAL;
  return {
    type,
    isVirtual: takesSlot || property === VIRTUAL || property === PURE_VIRTUAL,
    isPure: property === PURE_VIRTUAL || property === PURE_INTRODUCING_VIRTUAL,
    isGenerated: (attributes & COMPILER_GENERATED) !== 0,
    vtableOffset: takesSlot ? body.u32() : null,
  };
}

/** Each method among the fields, with each overload by itself. */
export function methodsIn(
  fields: readonly ListedField[],
  records: TypeRecords,
  from: Cursor,
): (Method & { name: string })[] {
  return fields.flatMap((field) => {
    if (field.kind !== "overloads") return field.kind === "method" ? [field] : [];
    const { leaf, body } = records.at(field.list, from);
    if (leaf !== Leaf.MethodList) throw from.damaged(`type ${hex(field.list)} is not a list of methods`);
    const methods = [];
    while (body.remaining >= 8)
      methods.push({ name: field.name, ...readMethod(body, body.u32() & 0xffff, body.u32()) });
    return methods;
  });
}
