// A type as C spells it, with the layout that compilers will give it, and the operations that derive one from another.

import type { Declarator } from "../../layout/spelling.js";
import type { Layout } from "./rules.js";

/** Why a compiler may pass the C that we wrote differently from the original type. */
export interface PassingDoubt {
  /**
   * - `padding`: bytes that the input does not explain became a member, which a compiler classifies as an integer. Or
   *   a member's own alignment could not be written.
   * - `stand-in`: the type, or a member of it, has no counterpart in C, or its definition is missing.
   * - `overlap`: overlapping members of a C++ or Rust type became a union.
   * - `by-address`: it is a C++ class that is not trivial for the purposes of calls.
   */
  kind: "padding" | "stand-in" | "overlap" | "by-address";
  /** The name of the innermost type that is the cause, as the input has it. */
  type: string;
}

export interface CType extends Declarator {
  /** Null for void, a function, and a record whose definition was not needed. */
  layout: Layout | null;
  doubt: PassingDoubt | null;
}

export function named(specifier: string, layout: Layout | null, doubt: PassingDoubt | null = null): CType {
  return { specifier, prefix: "", suffix: "", layout, doubt };
}

export const VOID: CType = named("void", null);

export function declaration({ specifier, prefix, suffix }: Declarator, name: string): string {
  const declarator = `${name === "" ? prefix.trimEnd() : prefix + name}${suffix}`;
  return declarator === "" ? specifier : `${specifier} ${declarator}`;
}

export function pointerTo({ specifier, prefix, suffix }: CType, layout: Layout): CType {
  const needsParentheses = suffix.startsWith("[") || suffix.startsWith("(");
  if (needsParentheses) return { specifier, prefix: `${prefix}(*`, suffix: `)${suffix}`, layout, doubt: null };
  return { specifier, prefix: `${prefix}*`, suffix, layout, doubt: null };
}

export function arrayOf(element: CType, length: number | null, layout: Layout): CType {
  return { ...element, suffix: `[${length ?? ""}]${element.suffix}`, layout };
}

/** Adds a qualifier, unless the type has it already: gcc's debug info qualifies both an array and its element. */
export function qualified(type: CType, qualifier: string): CType {
  const { specifier, prefix } = type;
  const present = prefix === "" ? specifier : prefix.slice(prefix.lastIndexOf("*") + 1);
  if (present.split(" ").includes(qualifier)) return type;
  return prefix === ""
    ? { ...type, specifier: `${qualifier} ${specifier}` }
    : { ...type, prefix: `${prefix}${qualifier} ` };
}

/** `convention` is an attribute's name. In parentheses around the declarator, it can only belong to this function. */
export function functionReturning(result: CType, parameters: readonly string[], convention: string | null): CType {
  const [open, close] = convention === null ? ["", ""] : [`(__attribute__((${convention})) `, ")"];
  const suffix = `${close}(${parameters.join(", ")})${result.suffix}`;
  return { specifier: result.specifier, prefix: result.prefix + open, suffix, layout: null, doubt: null };
}
