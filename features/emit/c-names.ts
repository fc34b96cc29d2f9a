// Spells the model's types and members as C and C++ source must name them.

import type { Type } from "../../core/layout/model.js";
import type { MemberCheck, TypeCheck } from "./checks.js";

export const IDENTIFIER = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;
const QUALIFIED_NAME =
  /^[\p{ID_Start}_$][\p{ID_Continue}$]*(::[\p{ID_Start}_$][\p{ID_Continue}$]*|<[\p{ID_Continue}$:<>,*&[\] -]*>)*$/u;

/** Null for a name that source cannot spell, like a lambda's, or that would not be just a name there. */
export function cTypeName(type: Type): string | null {
  const name = ("name" in type ? (type.name ?? "") : "").replaceAll("(anonymous namespace)::", "");
  if (!QUALIFIED_NAME.test(name)) return null;
  // The keyword tells a type from a function of the same name.
  return "tagged" in type && type.tagged ? `${type.kind} ${name}` : name;
}

/** The path to a member, as `offsetof` takes it. */
export function cDesignator({ steps }: MemberCheck): string | null {
  if (steps.some((step) => step.kind === "member" && !IDENTIFIER.test(step.name))) return null;
  const pieces = steps.map((step) =>
    step.kind === "member" ? `.${step.name}` : step.kind === "first-element" ? "[0]" : "",
  );
  return pieces.join("").slice(1);
}

/** The user's identifiers that the checks use. The header may also define any of them as a macro. */
export function wordsIn(checks: readonly TypeCheck[]): Set<string> {
  const texts = checks.flatMap(({ name, members, nesting }) => [
    name,
    nesting?.designator ?? "",
    nesting?.holder.name ?? "",
    ...members.map((member) => cDesignator(member) ?? ""),
  ]);
  return new Set(texts.flatMap((text) => text.match(/[\p{ID_Start}_$][\p{ID_Continue}$]*/gu) ?? []));
}
