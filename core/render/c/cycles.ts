// Finds the cycles that a forward declaration cannot break.
//
// A pointer to a struct needs only its tag. But an array, an `_Atomic` type and a typedef with its own alignment need the
// struct's definition, even behind a pointer. C++ allows `struct node { node (*children)[2]; }`, and C does not.

import { isRecord, type Type, type TypedefType } from "../../layout/model.js";

/** Whether the input states an alignment for the typedef that its target does not have. */
export function isRealigned({ alignBits, alignInferred, target }: TypedefType): boolean {
  return alignBits !== null && !alignInferred && alignBits !== target.alignBits;
}

function needsDefinition(type: Type): boolean {
  if (type.kind === "typedef") return isRealigned(type);
  return type.kind === "array" || (type.kind === "qualified" && type.qualifier === "_Atomic");
}

const cyclic = new WeakMap<Type, boolean>();

/** Whether declaring the type needs the definition of a record that itself mentions the type. */
export function needsItself(type: Type): boolean {
  let start = type;
  while (!needsDefinition(start)) {
    if (start.kind !== "typedef" && start.kind !== "qualified") return false;
    start = start.target;
  }
  let answer = cyclic.get(start);
  if (answer === undefined) {
    answer = reaches(start);
    cyclic.set(start, answer);
  }
  return answer;
}

function reaches(start: Type): boolean {
  const seen = { defined: new Set<Type>(), declared: new Set<Type>() };
  const pending = dependenciesOf(start, true);
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const [type, defined] = next;
    if (type === start) return true;
    const visited = defined ? seen.defined : seen.declared;
    if (visited.has(type)) continue;
    visited.add(type);
    for (const dependency of dependenciesOf(type, defined)) pending.push(dependency);
  }
  return false;
}

/** The types that must come before `type`, each with whether it must be defined or only declared. */
function dependenciesOf(type: Type, defined: boolean): [Type, boolean][] {
  if (isRecord(type)) return defined ? [...type.bases, ...type.members].map((part) => [part.type, true]) : [];
  if (type.kind === "array") return [[type.element, true]];
  if (type.kind === "function") return [type.returns, ...type.parameters].map((part) => [part, false]);
  if (type.kind === "pointer") return [[type.target, false]];
  return "target" in type ? [[type.target, defined || needsDefinition(type)]] : [];
}
