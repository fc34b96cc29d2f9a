import { canonicalName } from "../../../core/layout/canonical-name.js";
import { isRecord, type Type } from "../../../core/layout/model.js";
import type { View } from "../api/view.js";
import { memberLabel } from "../wording.js";

/** One type of the input, with its instance on each target. */
export interface Subject {
  name: string;
  nested: boolean;
  /** Its own name, or for a nested type the name of the type that it is written in. */
  owner: string;
  instances: { type: Type; view: View }[];
}

interface PendingType {
  type: Type;
  name: string;
  /** This tells the anonymous members of one record apart, since they have the same path. */
  label: string;
}

/** Every named type, and every type that is defined inside one. */
export function subjectsOf(views: readonly View[]): Subject[] {
  const subjects: Subject[] = [];
  const byKey = new Map<string, Subject[]>();
  for (const view of views) {
    const seen = new Set<Type>();
    for (const definition of view.definitions) {
      const owner = definition.name ?? "(anonymous)";
      // `typedef struct A A` is skipped, because the struct is checked under the same name.
      if (definition.kind === "typedef" && "name" in definition.target && definition.target.name === owner) continue;
      const pending: PendingType[] = [{ type: definition, name: owner, label: "" }];
      for (let place = pending.pop(); place !== undefined; place = pending.pop()) {
        const { type, name, label } = place;
        if (seen.has(type)) continue;
        seen.add(type);
        pushParts(place, view, pending);
        if (!("location" in type)) continue;
        const key = `${type.kind} ${views.length > 1 ? canonicalName(name) : name} ${label}`;
        const sameNamed = byKey.get(key) ?? [];
        byKey.set(key, sameNamed);
        // Two definitions of one name are paired in their order on each target.
        let subject = views.length > 1 ? sameNamed.find((each) => each.instances.at(-1)?.view !== view) : undefined;
        if (subject === undefined) {
          subject = { name, nested: type !== definition, owner, instances: [] };
          sameNamed.push(subject);
          subjects.push(subject);
        }
        subject.instances.push({ type, view });
      }
    }
  }
  return subjects;
}

function pushParts({ type, name, label }: PendingType, view: View, pending: PendingType[]): void {
  if (isRecord(type)) {
    for (const member of type.members.toReversed()) {
      if (!isDefinedInline(member.type, view)) continue;
      const anonymous = member.name === null;
      const path = `${name}.${member.name ?? "(anonymous)"}`;
      pending.push({ type: member.type, name: path, label: anonymous ? memberLabel(member) : "" });
    }
  } else if (type.kind === "array") {
    if (isDefinedInline(type.element, view)) pending.push({ type: type.element, name: `${name}[]`, label });
  } else if ("target" in type && isDefinedInline(type.target, view)) {
    pending.push({ type: type.target, name, label });
  }
}

function isDefinedInline(type: Type, view: View): boolean {
  if (type.kind === "typedef") return view.cly?.isInline(type) ?? false;
  if (type.kind === "pointer") return isRecord(type.target) && type.target.name === null;
  return "name" in type ? type.name === null : type.kind !== "function";
}
