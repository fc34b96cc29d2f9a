// The ruling on one value: a member, a parameter, a result or what a typedef stands for. docs/bindings.md has the table.

import { type Member, type Type, underlying } from "../../../core/layout/model.js";
import { spell } from "../../../core/layout/spelling.js";
import { asInteger, firstElement } from "../../compare/diff/bindings.js";
import type { Difference, Site } from "../../compare/diff/findings.js";
import { kindOf } from "../../compare/diff/kinds.js";
import type { Observation, TypePair } from "./observation.js";
import { contrast, contrastKinds, contrastSizes } from "./wording.js";

export type Ruling = Pick<Observation, "kind" | "text" | "mendable">;

const MAX_LEVELS = 8;
const MISMATCHES = new Set<Difference["kind"]>(["size", "width", "array-length", "kind", "type", "float-format"]);

/** `types` are those of the whole value, although the difference may be in its elements or behind it. */
export function ruleOnValue(
  difference: Difference,
  site: Site,
  types: TypePair,
  members: Site["members"],
): Ruling | null {
  const { kind, from, to } = difference;
  if (kind === "regrouped") return { kind, text: `it is ${contrast(spell(types[0]), spell(types[1]))}` };
  if (kind === "signedness")
    return isSignWorthNoting(site, types, members[0]) ? { kind, text: `it is ${contrast(`${from}`, `${to}`)}` } : null;
  // A size that differs has been reported, and an unstated format is no difference.
  if (!MISMATCHES.has(kind) || (kind === "float-format" && (from === null || to === null))) return null;
  if (site.behindPointer) return ruleOnPointee(difference, types);
  const step = site.path[0]?.kind;
  const ofFunction = step === "parameter" || step === "result" ? step : null;
  const elements: TypePair = [firstElement(types[0]), firstElement(types[1])];
  if (kind === "array-length" && new Set(elements.map((type) => kindOf(underlying(asInteger(type))))).size > 1) {
    return { kind: "value-kind", text: `its elements are ${contrastKinds(elements)}`, mendable: "value" };
  }
  if (kind === "size" || kind === "width" || kind === "array-length") {
    return {
      kind: ofFunction ?? "size",
      text: contrastSizes(types, members),
      mendable: kind === "size" ? "value" : undefined,
    };
  }
  return { kind: ofFunction ?? "value-kind", text: contrastKinds(types), mendable: "value" };
}

/** The sign of a byte or of an address seldom matters, and bindings pay it no heed. */
function isSignWorthNoting({ behindPointer }: Site, types: TypePair, member: Member | null): boolean {
  if (member?.bitField) return true;
  return !behindPointer && types.every((type) => underlying(type).kind === "scalar" && type.sizeBits !== 8);
}

function ruleOnPointee({ kind, from, to }: Difference, [c, binding]: TypePair): Ruling | null {
  let pointees: TypePair = [pointeeOf(c), pointeeOf(binding)];
  let levels = 1;
  for (; levels < MAX_LEVELS && pointees.every((type) => underlying(type).kind === "pointer"); levels++) {
    pointees = [pointeeOf(pointees[0]), pointeeOf(pointees[1])];
  }
  if (pointees.some((type) => underlying(type).kind === "incomplete")) return null;
  const text = `it points to ${"a pointer to ".repeat(levels - 1)}${kind === "size" ? contrastSizes(pointees) : contrastKinds(pointees)}`;
  const areNumbers = kind === "size" || [from, to].every((each) => each === "integer" || each === "float");
  // A pointer to bytes is as good as untyped, unless one side has a string of wide characters.
  const isPlainChar = (type: Type): boolean => hasName(underlying(type), /^char$/);
  const areStrings = pointees.some(isPlainChar) && pointees.some((type) => hasName(type, /^wchar_t$/));
  const isUntyped = pointees.some(({ sizeBits }) => sizeBits === 8) && !areStrings;
  return areNumbers && !isUntyped
    ? { kind: "pointee", text, mendable: levels === 1 ? "pointee" : undefined }
    : { kind: "pointer-type", text };
}

export function pointeeOf(type: Type): Type {
  const current = underlying(firstElement(type));
  return current.kind === "pointer" ? current.target : type;
}

/** A type, and each type that it is a typedef or a qualified form of. */
export function chainOf(type: Type): Type[] {
  const chain = [type];
  for (const link of chain) if (link.kind === "typedef" || link.kind === "qualified") chain.push(link.target);
  return chain;
}

export function hasName(type: Type, pattern: RegExp): boolean {
  return chainOf(type).some((link) => "name" in link && pattern.test(link.name ?? ""));
}
