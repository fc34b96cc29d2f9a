// Finds a way to name, in the source's own language, each type whose alignment the compiler should be asked for.

import type { SourceLanguage } from "../../../c-syntax/language.js";
import {
  isRecord,
  type LayoutSet,
  type Member,
  type RecordType,
  type Type,
  underlying,
} from "../../../layout/model.js";
import { heldPointer } from "../../../layout/pointer-width.js";
import { reachableTypes } from "../../../layout/reachable.js";

/** An unnamed type is spelt through the members that lead to it. With a longer spelling it keeps its inferred alignment. */
const MAX_SPELLING_LENGTH = 4000;

export interface AlignmentProbe {
  spelling: string;
  /**
   * An aggregate is asked its `__alignof__`, since gcc's `_Alignof` understates wide vectors; a scalar its `_Alignof`,
   * since `__alignof__` overstates `double`. A mention only brings a type into the debug info. The last two
   * are for a bare name, before anything is known of it: "any-name" also tries it as a struct's tag.
   */
  asks: "aggregate" | "scalar" | "mention" | "widths" | "typedef-name" | "any-name";
  /** For "widths": what to put after a value of the type to get each pointer that it holds. */
  designators?: string[];
  /** For "mention": whether the user named the type in this spelling. */
  isAskedByUser?: boolean;
}

const CPP_NAME = /^[\p{ID_Continue}$:<>,*&()[\] -]+$/u;

/** A mention for each name that the user asked for and that the debug info lacks. */
export function mentionsOfUnseen(names: readonly string[], { types, typedefs }: LayoutSet): AlignmentProbe[] {
  const seen = new Set([...types, ...typedefs].map(({ name }) => name));
  const isPattern = (name: string): boolean => name.replace(/<.*>/, "").includes("*");
  return names
    .filter((name) => !seen.has(name) && !isPattern(name) && CPP_NAME.test(name))
    .map((spelling) => ({ spelling, asks: "mention", isAskedByUser: true }));
}

/**
 * A mention for each instance of a template that the source names but never instantiates: those that have an alias, and
 * those that one of `functions` takes or returns.
 */
export function mentionsOfUninstantiated(roots: readonly Type[], functions: readonly Type[]): AlignmentProbe[] {
  const inSignatures = functions.flatMap((type) =>
    type.kind === "function" ? [type.returns, ...type.parameters] : [type],
  );
  const named = inSignatures.flatMap((given): AlignmentProbe[] => {
    let type = underlying(given);
    while (type.kind === "pointer") type = underlying(type.target);
    const isInstance = type.kind === "incomplete" && type.name.endsWith(">") && CPP_NAME.test(type.name);
    return isInstance && "name" in type && type.name ? [{ spelling: type.name, asks: "mention" }] : [];
  });
  const aliased = [...reachableTypes([...roots, ...functions])].flatMap((type): AlignmentProbe[] => {
    const inner = underlying(type);
    const isTemplate = type.kind === "typedef" && inner.kind === "incomplete" && inner.name.endsWith(">");
    const spelling = isTemplate ? ownName(type, "c++") : null;
    return spelling === null ? [] : [{ spelling, asks: "mention" }];
  });
  return [...aliased, ...named];
}

interface PlanOptions {
  asksWidths: boolean;
  /** Whether the parameters and results of functions are measured too. */
  followsCalls: boolean;
}

/** One question for each type that `roots` hold or point to. */
export function planProbes(
  roots: readonly Type[],
  language: SourceLanguage,
  { asksWidths, followsCalls }: PlanOptions,
): AlignmentProbe[] {
  const spellings = new Map<Type, string | null>();
  const queue: Type[] = [];
  const reach = (type: Type, byUse: string | null): void => {
    const usable = byUse !== null && byUse.length <= MAX_SPELLING_LENGTH ? byUse : null;
    const spelling = ownName(type, language) ?? usable;
    if (spellings.has(type) && (spellings.get(type) !== null || spelling === null)) return;
    spellings.set(type, spelling);
    queue.push(type);
  };
  for (const root of roots) reach(root, null);
  for (const type of queue) {
    const spelling = spellings.get(type) ?? null;
    const part = (expression: (value: string) => string): string | null =>
      spelling === null ? null : `__typeof__(${expression(`(*(${spelling} *)0)`)})`;
    if (isRecord(type)) {
      for (const base of type.bases) reach(base.type, null);
      for (const virtual of type.vtable?.functions ?? []) if (virtual.type) reach(virtual.type, null);
      for (const { name, type: held, bitField, artificial } of namedMembers(type)) {
        reach(held, bitField || artificial ? null : part((value) => `${value}.${name}`));
      }
    } else if (type.kind === "array") reach(type.element, type.vector ? null : part((value) => `${value}[0]`));
    else if (type.kind === "pointer")
      reach(type.target, type.style === "pointer" ? part((value) => `*${value}`) : null);
    else if (type.kind === "typedef" || type.kind === "qualified") reach(type.target, spelling);
    else if (type.kind === "function" && followsCalls)
      for (const each of [type.returns, ...type.parameters]) reach(each, null);
  }
  const questions = [...spellings].flatMap(([type, spelling]): AlignmentProbe[] => {
    if (spelling === null) return [];
    const own: AlignmentProbe[] = [];
    if (isWorthAsking(type)) own.push({ spelling, asks: isAggregate(type) ? "aggregate" : "scalar" });
    const canHold = asksWidths && (isRecord(type) || (type.kind === "typedef" && heldPointer(type) !== null));
    const designators = canHold ? pointerSlots(type).map(({ designator }) => designator) : [];
    if (designators.length > 0) own.push({ spelling, asks: "widths", designators });
    return own;
  });
  // A typedef and the unnamed type behind it have one spelling.
  return [...new Map(questions.map((question) => [`${question.asks} ${question.spelling}`, question])).values()];
}

/** The pointers that a record has as members, or else the one that a typedef names. */
export function pointerSlots(type: Type): { member: Member | null; designator: string }[] {
  const record = underlying(type);
  const members = isRecord(record) ? namedMembers(record).filter(({ artificial }) => !artificial) : [null];
  return members.flatMap((member) => {
    const held = heldPointer(member?.type ?? type);
    // `sizeof` cannot measure a reference: it gives the size of what that refers to.
    if (held === null || held.pointer.style.endsWith("reference")) return [];
    return [{ member, designator: (member ? `.${member.name}` : "") + "[0]".repeat(held.subscripts) }];
  });
}

/** The members that code can name, which include those of anonymous members. */
function namedMembers(record: RecordType): Member[] {
  const members = [...record.members];
  for (const { name, type } of members) {
    const inner = underlying(type);
    if (name === null && isRecord(inner)) for (const member of inner.members) members.push(member);
  }
  return members.filter(({ name }) => name !== null);
}

/** How the source spells the type. Null when it has no name of its own there. */
export function ownName(type: Type, language: SourceLanguage): string | null {
  if (type.kind === "scalar")
    return /^[\w ]+$/.test(type.name) && !/complex|unknown/.test(type.name) ? type.name : null;
  if (!(isRecord(type) || type.kind === "enum" || type.kind === "typedef") || type.name === null) return null;
  const name = type.name.replaceAll("(anonymous namespace)::", "");
  if (!(language === "c" ? /^[\p{ID_Continue}$]+$/u : CPP_NAME).test(name)) return null;
  if (type.kind === "typedef" || type.tagged === false) return name;
  return `${type.kind} ${name}`;
}

export function isWorthAsking(type: Type): boolean {
  const inner = underlying(type);
  if (inner.kind === "incomplete" || inner.kind === "void" || inner.kind === "function") return false;
  if (type.kind === "qualified") return type.qualifier === "_Atomic";
  if (type.kind === "pointer") return type.style === "member-pointer";
  if (type.kind === "array") return type.vector;
  return !(inner.kind === "array" && inner.length === null);
}

function isAggregate(type: Type): boolean {
  let inner = underlying(type);
  while (inner.kind === "array" && !inner.vector) inner = underlying(inner.element);
  return isRecord(inner) || inner.kind === "array";
}
