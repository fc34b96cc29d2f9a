// Questions that follow a chain of types. Chains can be very long, so each link is walked once, and never by recursion.
import { isRecord, type Type, underlying } from "../../core/layout/model.js";

/** Makes a function that follows `next` until it gives null, and returns the last type. It caches its answers. */
function lastOfChain(next: (type: Type) => Type | null): (type: Type) => Type {
  const known = new WeakMap<Type, Type>();
  return (first) => {
    const links: Type[] = [];
    let current = first;
    for (let following = next(current); following !== null; following = next(current)) {
      const last = known.get(current);
      if (last === undefined) links.push(current);
      current = last ?? following;
    }
    for (const link of links) known.set(link, current);
    return current;
  };
}

function aliased(type: Type): Type | null {
  return type.kind === "typedef" || type.kind === "qualified" ? type.target : null;
}

/** The type behind all typedefs, qualifiers and array dimensions. */
export const baseElementType = lastOfChain((type) =>
  type.kind === "array" && !type.vector ? type.element : aliased(type),
);

const lastPart = lastOfChain((type) => {
  if (!isRecord(type)) return aliased(type);
  const last = type.kind === "union" ? type.members.find((each) => isFlexibleArray(each.type)) : undefined;
  return (last ?? type.members.at(-1))?.type ?? null;
});

/** Whether the type is a flexible array: `[]`, or `[0]` as it was written before C99. */
export function isFlexibleArray(type: Type): boolean {
  const array = underlying(type);
  return array.kind === "array" && (array.length ?? 0) === 0;
}

/** Whether data may continue past the end of the type: it is, or ends with, `[]`, `[0]` or a direct `[1]`. */
export function endsInFlexibleArray(type: Type): boolean {
  const last = lastPart(type);
  return last.kind === "array" && !last.vector && (last.length ?? 0) <= (last === underlying(type) ? 1 : 0);
}

/** Whether the type only renames a named record or enum. Checks skip it, since they see that type too. */
export function isAlias(type: Type): boolean {
  const target = underlying(type);
  if (target === type || !(isRecord(target) || target.kind === "enum")) return false;
  return target.name !== null && target.alignBits === type.alignBits;
}
