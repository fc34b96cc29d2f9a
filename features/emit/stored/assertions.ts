// What an emitted file asserts, apart from the text around it.

export interface Assertion {
  /** The type, as the file spells it. */
  type: string;
  /** The member, or null for the type itself. */
  member: string | null;
  figure: "size" | "alignment" | "offset" | "bit offset" | "width" | "byte order";
  value: string;
}

/** The assertions that hold under one condition. */
export interface AssertionGroup {
  /** The targets that the file's comments name for the group. */
  targets: string[];
  /** The alternatives of its `#if` or `cfg`, without white space. */
  conditions: string[];
  assertions: Assertion[];
}

/** Stands in for a type, in the assertions about the sizes of C's scalars and the byte order. */
export const ENVIRONMENT = "the C environment";

/** Removes the white space that a formatter may add or take away. */
export function withoutSpacing(code: string): string {
  return code
    .trim()
    .replace(/\s+/g, " ")
    .replace(/ ?([^\p{ID_Continue}$ ]) ?/gu, "$1");
}

/** The words of a comment, if they all look like the names of targets. */
export function targetsInComment(comment: string): string[] {
  const words = comment.trim().split(/\s+/);
  return words.every((word) => /^[\w.]+(-[\w.]+)+$/.test(word)) ? words : [];
}
