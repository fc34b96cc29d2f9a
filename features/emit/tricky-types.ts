// Finds the types that `--only-tricky` keeps.

import { isRecord, type RecordType, type Type, underlying } from "../../core/layout/model.js";
import { reachableTypes } from "../../core/layout/reachable.js";

/**
 * Those of `types`, and of their parts, that a binding generator can get wrong: with bit-fields, packing,
 * over-alignment, bases or a vtable, or holding a type that has.
 */
export function findTrickyTypes(types: readonly Type[]): Set<Type> {
  const records = [...reachableTypes(types)].filter(isRecord);
  const holders = new Map<Type, RecordType[]>();
  for (const record of records) {
    for (const member of record.members) {
      const held = elementOf(member.type);
      const known = holders.get(held);
      if (known) known.push(record);
      else holders.set(held, [record]);
    }
  }
  const tricky = new Set<Type>(records.filter((record) => !hasNaturalLayout(record)));
  for (const type of tricky) for (const holder of holders.get(type) ?? []) tricky.add(holder);
  return tricky;
}

function elementOf(type: Type): Type {
  let element = underlying(type);
  while (element.kind === "array" && !element.vector) element = underlying(element.element);
  return element;
}

/** Whether each member is at the next multiple of its natural alignment. That also catches unnamed bit-fields, which debug info leaves out. */
function hasNaturalLayout(record: RecordType): boolean {
  if (record.bases.length > 0) return false;
  const roundUp = (bits: number, step: number): number => Math.ceil(bits / step) * step;
  let end = 0;
  let maxAlignment = 8;
  for (const { type, bitField, artificial, offsetBits, sizeBits, alignBits: asked } of record.members) {
    const { alignBits, kind } = elementOf(type);
    if (bitField || artificial || sizeBits === null || alignBits === null || kind === "array") return false;
    if (type.alignBits !== alignBits || (asked ?? 0) > alignBits) return false;
    if (offsetBits !== (record.kind === "union" ? 0 : roundUp(end, alignBits))) return false;
    end = Math.max(end, offsetBits + sizeBits);
    maxAlignment = Math.max(maxAlignment, alignBits);
  }
  return record.alignBits === maxAlignment && record.sizeBits === roundUp(end, maxAlignment);
}
