// In C a tag that is defined inside a struct belongs to the file. C++ calls it `Outer::Inner`, and bindgen
// `Outer_Inner`. Debug info from C does not record this, but the source locations of the two definitions show it.
import type { UnexpandedText } from "../../core/c-syntax/unexpanded-text.js";
import { recordOf } from "../../core/layout/members.js";
import { isRecord, type RecordType, type SourceLocation, type Type } from "../../core/layout/model.js";

export interface Nesting {
  holder: RecordType;
  /** From the holder to a value of the type, in C: `list[0].item`. */
  designator: string;
  /** False when it could also be defined before its holder on the same line, or when an unnamed record is between them. */
  certain: boolean;
  /** Its tag is first declared before its holder, so bindgen gives it file scope. */
  declaredEarlier: boolean;
}

export function findNestings(
  types: readonly Type[],
  textOf: (file: string) => UnexpandedText | null,
): Map<Type, Nesting> {
  const nestings = new Map<Type, Nesting>();
  for (const holder of types.filter(isRecord)) {
    const scopes = [{ record: holder, prefix: "" }];
    for (const { record, prefix } of scopes) {
      for (const member of record.members) {
        let type = member.type;
        let designator = prefix + (member.name ?? "");
        while (type.kind === "qualified" || type.kind === "array" || type.kind === "pointer") {
          if (type.kind !== "qualified") designator += "[0]";
          type = type.kind === "array" ? type.element : type.target;
        }
        if (!isRecord(type) && type.kind !== "enum") continue;
        const inner = recordOf(type);
        if (type.name === null && inner)
          scopes.push({ record: inner, prefix: member.name === null ? prefix : `${designator}.` });
        if (type.name === null || type.tagged === false || type === holder || member.name === null) continue;
        const startOrder = order(holder.location, type.location);
        const memberOrder = order(type.location, member.location);
        if (startOrder === null || memberOrder === null || startOrder > 0 || memberOrder > 0) continue;
        // Of the records that it may be in, the one that starts last is the nearest.
        const earlier = nestings.get(type);
        if (earlier && (order(holder.location, earlier.holder.location) ?? 0) <= 0) continue;
        if (isInside(holder, type, nestings)) continue;
        const certain = startOrder < 0 && record === holder;
        const declaredEarlier = isDeclaredBefore(`${type.kind} ${type.name}`, holder.location, textOf);
        nestings.set(type, { holder, designator, certain, declaredEarlier });
      }
    }
  }
  return nestings;
}

function isDeclaredBefore(
  tag: string,
  place: SourceLocation | null,
  textOf: (file: string) => UnexpandedText | null,
): boolean {
  const first = place && textOf(place.file)?.firstAtFileScope(tag);
  return !!first && (order({ ...place, ...first }, place) ?? 0) < 0;
}

/** Two records on one line that point to each other would otherwise each seem to be in the other. */
function isInside(inner: Type, outer: Type, nestings: ReadonlyMap<Type, Nesting>): boolean {
  let current: Type | undefined = inner;
  while (current !== undefined && current !== outer) current = nestings.get(current)?.holder;
  return current === outer;
}

/** Negative when `a` comes first. Null when they are not known to be in one file. */
function order(a: SourceLocation | null, b: SourceLocation | null): number | null {
  if (!a?.line || !b?.line || a.file !== b.file) return null;
  return a.line - b.line || (a.column && b.column ? a.column - b.column : 0);
}
