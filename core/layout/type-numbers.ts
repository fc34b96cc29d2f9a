// Each compile gives its own objects for the types. A number that follows from a type's declaration tells which of
// them stand for the same type.

import { isRecord, type Member, type SourceLocation, type Type } from "./model.js";

/** Gives equal numbers to equal types. A type keeps its number when its figures are later filled in. */
export class TypeNumbers {
  private readonly byType = new WeakMap<Type, number>();
  private readonly byDescription = new Map<string, number>();

  /** `fileIdentity` gives one name to a file that compiles have reached by different paths. */
  constructor(private readonly fileIdentity: (path: string) => string) {}

  numberOf(root: Type): number {
    // The parts come first. A chain of typedefs can be too long for recursion.
    const pending = [root];
    const entered = new Set<Type>();
    for (let type = pending.at(-1); type !== undefined; type = pending.at(-1)) {
      if (this.byType.has(type)) pending.pop();
      else if (entered.has(type)) this.byType.set(type, this.numberOfDescription(this.describe(type)));
      else {
        entered.add(type);
        for (const part of heldBy(type)) if (!entered.has(part)) pending.push(part);
      }
    }
    return this.byType.get(root) ?? 0;
  }

  private numberOfDescription(description: readonly unknown[]): number {
    const text = description.join("\0");
    const number = this.byDescription.get(text) ?? this.byDescription.size + 1;
    this.byDescription.set(text, number);
    return number;
  }

  private describe(type: Type): unknown[] {
    const common = [type.kind, type.sizeBits, heldBy(type).map((part) => this.byType.get(part))];
    const statedAlignment = type.alignInferred ? null : type.alignBits;
    if (isRecord(type)) {
      // An untagged type takes the name and the location of a typedef, which a compile may have left out as unused.
      const place = type.tagged ? type.location : type.members[0]?.location;
      const parts = [...type.bases.map(({ offsetBits }) => offsetBits), ...type.members.map(describeMember)];
      return [...common, ...this.declaration(type.tagged ? type.name : null, place), statedAlignment, ...parts];
    }
    switch (type.kind) {
      case "enum": {
        const declaration = type.tagged === false ? [] : this.declaration(type.name, type.location);
        return [...common, ...declaration, ...type.enumerators.map(({ name, value }) => `${name}=${value}`)];
      }
      case "typedef":
        return [...common, type.name, statedAlignment];
      case "pointer":
        return [...common, type.style, type.memberOf, pointeeName(type.target)];
      case "array":
        return [...common, type.length, type.vector];
      case "qualified":
        return [...common, type.qualifier];
      default:
        return [...common, "name" in type && type.name];
    }
  }

  /** gcc locates a template's instance at whichever declaration it saw last, so that location is left out. */
  private declaration(name: string | null, place: SourceLocation | null | undefined): unknown[] {
    return place && !name?.includes("<") ? [name, this.fileIdentity(place.file), place.line] : [name];
  }
}

/** The types whose layouts are part of this one's. What it only points to is not. */
function heldBy(type: Type): Type[] {
  if (isRecord(type)) return [...type.bases, ...type.members].map((part) => part.type);
  if (type.kind === "array") return [type.element];
  return type.kind === "typedef" || type.kind === "qualified" ? [type.target] : [];
}

function describeMember({ name, offsetBits, sizeBits, alignBits }: Member): string {
  return `${name} ${offsetBits} ${sizeBits} ${alignBits}`;
}

/** The name is the same whether or not a compile has the definition. */
function pointeeName(target: Type): string | null {
  let type = target;
  while (type.kind === "pointer" || type.kind === "qualified") type = type.target;
  if ("tagged" in type && type.tagged === false) return null;
  return "name" in type ? type.name : type.kind;
}
