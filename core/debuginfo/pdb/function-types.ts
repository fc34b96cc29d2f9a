// Reads CodeView's function types, and what a class's methods say about its ABI.

import type { Machine } from "../../layout/model.js";
import type { Cursor } from "../bytes/cursor.js";
import type { ClassDraft, Key } from "../drafts.js";
import { hex } from "../errors.js";
import { constructorName, microsoftResultOf, SpecialMembers } from "../special-members.js";
import type { Method } from "./field-list.js";
import { Leaf } from "./leaves.js";
import { readTagRecord, TAG_KINDS, type TagRecord, type TypeRecords } from "./type-records.js";

const CONVENTIONS: Readonly<Record<number, string>> = {
  0: "cdecl",
  2: "pascal",
  4: "fastcall",
  7: "stdcall",
  11: "thiscall",
  22: "clrcall",
  24: "vectorcall",
};
const LVALUE_REFERENCE = 1;
const RVALUE_REFERENCE = 4;
const LVALUE_THIS = 0x100000;
const RVALUE_THIS = 0x200000;

/** The parts of a function type, as type indexes. */
export interface Signature {
  /** It is 0 for a constructor. */
  returns: number;
  /** It is 0 for a function that is no method, or is a static one. */
  self: number;
  parameters: number[];
  variadic: boolean;
  conventionCode: number;
}

export function isFunctionLeaf(leaf: number): boolean {
  return leaf === Leaf.Procedure || leaf === Leaf.MemberFunction;
}

export function readSignature(records: TypeRecords, index: number, from?: Cursor): Signature {
  const { leaf, body } = records.at(index, from);
  if (!isFunctionLeaf(leaf)) throw (from ?? body).damaged(`type ${hex(index)} is not a function type`);
  const returns = body.u32();
  const self = leaf === Leaf.MemberFunction ? body.seek(body.position + 4).u32() : 0;
  const conventionCode = body.u32() & 0xff;
  const list = records.at(body.u32(), body).body;
  const types: number[] = [];
  for (let count = list.u32(); count > 0; count--) types.push(list.u32());
  return { returns, self, parameters: types.filter((type) => type !== 0), variadic: types.includes(0), conventionCode };
}

export function conventionOf({ conventionCode, self, variadic }: Signature, { architecture }: Machine): string {
  const name = CONVENTIONS[conventionCode] ?? `convention ${conventionCode}`;
  // Only 32-bit x86 tells the older conventions apart.
  if (architecture !== "x86" && conventionCode <= 11) return "default";
  return name === (self !== 0 && !variadic ? "thiscall" : "cdecl") ? "default" : name;
}

export function draftClass(
  tag: TagRecord,
  methods: readonly (Method & { name: string })[],
  context: { records: TypeRecords; machine: Machine; hasNonPublicData: boolean; keyOf(type: number): Key },
): ClassDraft {
  const { records, machine, keyOf } = context;
  const slotSize = (machine.pointerBits ?? 0) / 8;
  // MSVC also lists the functions that it makes of a destructor, such as `__vecDelDtor`, in the destructor's slot.
  const virtuals = methods
    .filter(({ isVirtual, name }) => isVirtual && !/^__\w*(Dtor|closure)$/.test(name))
    .map(({ name, type, isPure, vtableOffset }) => ({
      name,
      type: keyOf(type),
      qualifiers: qualifiersOf(records, readSignature(records, type).self),
      slot: vtableOffset === null || slotSize === 0 ? null : vtableOffset / slotSize,
      pure: isPure,
    }));
  const specials = new SpecialMembers();
  const facts = { hasNonPublicData: context.hasNonPublicData, hasConvertingConstructor: false };
  let mayBeDefaulted = methods.some(({ name, isGenerated }) => name === "operator=" && !isGenerated);
  for (const { name, type, isGenerated } of methods) {
    if (tag.hasConstructors && name.startsWith("~")) specials.add("destructor", "provided");
    if (isGenerated || constructorName(name) !== constructorName(tag.name)) continue;
    const [first = 0, ...others] = readSignature(records, type).parameters;
    const source = referenceTo(records, first, tag.name);
    if (others.length > 0 || (first !== 0 && source === null)) facts.hasConvertingConstructor = true;
    // clang lists the defaulted functions of a trivial class, but does not mark that class as having constructors.
    if (!tag.hasConstructors) continue;
    mayBeDefaulted = true;
    if (source !== null) specials.add(others.length === 0 ? `${source}-constructor` : "longer-constructor", "provided");
  }
  return {
    virtuals,
    abi: "microsoft",
    passing: specials.passing(true),
    passingIsFinal: false,
    microsoftResult: microsoftResultOf({ ...facts, mayBeDefaulted }),
  };
}

/** A pointer's attributes, with the type that it points to and that type's qualifiers. */
function pointerAt(
  records: TypeRecords,
  index: number,
): { attributes: number; target: number; qualifiers: number } | null {
  if (records.leafAt(index) !== Leaf.Pointer) return null;
  const { body } = records.at(index);
  const [target, attributes] = [body.u32(), body.u32()];
  if (records.leafAt(target) !== Leaf.Modifier) return { attributes, target, qualifiers: 0 };
  const modifier = records.at(target).body;
  return { attributes, target: modifier.u32(), qualifiers: modifier.u16() };
}

function qualifiersOf(records: TypeRecords, self: number): string {
  const { attributes = 0, qualifiers = 0 } = pointerAt(records, self) ?? {};
  const words = [
    qualifiers & 1 && "const",
    qualifiers & 2 && "volatile",
    attributes & LVALUE_THIS && "&",
    attributes & RVALUE_THIS && "&&",
  ];
  return words.filter(Boolean).join(" ");
}

function referenceTo(records: TypeRecords, index: number, className: string): "copy" | "move" | null {
  const pointer = pointerAt(records, index);
  const kind = pointer && TAG_KINDS[records.leafAt(pointer.target)];
  if (!kind || readTagRecord(records.at(pointer.target), kind).name !== className) return null;
  const mode = (pointer.attributes >> 5) & 7;
  return mode === LVALUE_REFERENCE ? "copy" : mode === RVALUE_REFERENCE ? "move" : null;
}
