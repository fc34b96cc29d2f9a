import { type ByteOrder, isRecord, type Type } from "../../../core/layout/model.js";
import { baseElementType } from "../type-chains.js";
import { occupiedBits } from "./bit-fields.js";

/** Value numbering for layouts: two types get one number when every part, at any depth, has the same offset and size. */
export class LayoutNumbering {
  private readonly byType = new Map<Type, number | null>();
  private readonly byContent = new Map<string, number>();

  /** Returns null when a size or offset in the type is not known. `order` is the byte order of its machine. */
  of(type: Type, order: ByteOrder): number | null {
    const root = baseElementType(type);
    const pending = [root];
    for (let current = pending.at(-1); current !== undefined; current = pending.at(-1)) {
      const waiting = pending.length;
      if (!this.byType.has(current)) {
        for (const part of partsOf(current, order)) if (!this.byType.has(part.type)) pending.push(part.type);
        if (pending.length > waiting) continue;
        this.byType.set(current, this.number(current, order));
      }
      pending.pop();
    }
    return this.byType.get(root) ?? null;
  }

  private number(type: Type, order: ByteOrder): number | null {
    const parts = partsOf(type, order).flatMap(({ type: held, figures }) => [
      ...figures,
      this.byType.get(held) ?? null,
    ]);
    if (type.sizeBits === null || parts.includes(null)) return null;
    const content = `${type.sizeBits}:${parts.join()}`;
    const number = this.byContent.get(content) ?? this.byContent.size;
    this.byContent.set(content, number);
    return number;
  }
}

/** This stands for the type of every bit-field, since only a bit-field's offset and width matter. */
const BITS: Type = { kind: "opaque", name: "bits", sizeBits: 0, alignBits: null, alignInferred: false };

function partsOf(type: Type, order: ByteOrder): { type: Type; figures: (number | string | null)[] }[] {
  if (!isRecord(type)) return [];
  // Bit-fields are sorted by name, since a header may list them in another order for each byte order.
  const bitFields = type.members
    .filter(({ name, bitField }) => name !== null && bitField)
    .sort((a, b) => ((a.name ?? "") < (b.name ?? "") ? -1 : 1));
  return [
    ...type.bases.map((base) => ({ type: baseElementType(base.type), figures: base.virtual ? [] : [base.offsetBits] })),
    ...type.members
      .filter(({ bitField }) => !bitField)
      .map(({ type: held, offsetBits, sizeBits }) => ({
        type: baseElementType(held),
        figures: [offsetBits, sizeBits],
      })),
    ...bitFields.map((member) => ({ type: BITS, figures: [member.name, occupiedBits(member, order)] })),
  ];
}
