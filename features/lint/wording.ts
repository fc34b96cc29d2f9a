// Phrases that the messages of several checks share.
import { isRecord, type Member, underlying } from "../../core/layout/model.js";
import { plural } from "../../core/support/printable.js";

export function bytes(bits: number): string {
  return plural(bits / 8, "byte");
}

/** A member's name. An unnamed member is shown as `_:3` or `union {first, ...}`. */
export function memberLabel({ name, type, bitField, sizeBits }: Member): string {
  if (name !== null) return name;
  if (bitField) return `_:${sizeBits ?? "?"}`;
  const inner = underlying(type);
  if (!isRecord(inner)) return "(unnamed)";
  const first = inner.members.find((each) => each.name !== null)?.name;
  return `${inner.kind} {${first === undefined ? "..." : inner.members.length > 1 ? `${first}, ...` : first}}`;
}

/** The path by which C code reaches a member, so without the anonymous members on the way. */
export function memberPath(path: readonly Member[]): string {
  return path
    .filter(({ name }, index) => name !== null || index === path.length - 1)
    .map(memberLabel)
    .join(".");
}

export function position(offsetBits: number): string {
  const bit = offsetBits % 8;
  return `offset ${Math.floor(offsetBits / 8)}${bit === 0 ? "" : ` bit ${bit}`}`;
}

/** Shortens a list to `a`, `a and b`, or `a and 12 more`. */
export function abbreviatedList(labels: readonly string[]): string {
  return labels.length > 2 ? `${labels[0]} and ${labels.length - 1} more` : labels.join(" and ");
}
