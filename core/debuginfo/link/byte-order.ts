import { type Member, type Type, underlying } from "../../layout/model.js";

function elementOf(type: Type): Type {
  let inner = underlying(type);
  while (inner.kind === "array" && !inner.vector) inner = underlying(inner.element);
  return inner;
}

/**
 * `scalar_storage_order` governs all of a record's scalars and enums, but not its pointers, vectors and inner records.
 * gcc marks only the scalars, so the enums follow from them.
 */
export function markByteOrder(members: readonly Member[]): void {
  const elements = members.map(({ type }) => elementOf(type));
  const [byteOrder] = elements.flatMap((element) => (element.kind === "scalar" && element.byteOrder) || []);
  if (byteOrder === undefined) return;
  for (const [index, member] of members.entries()) {
    const element = elements[index];
    if (element?.kind === "scalar") member.byteOrder = element.byteOrder ?? byteOrder;
    else if (element?.kind === "enum") member.byteOrder = byteOrder;
  }
}
