// What `abi` finds: changes, each with a kind, and the things that it could not check.

import type { SourceLocation } from "../../core/layout/model.js";

/** Programs and allow files match on these names, so one may be added but never renamed. */
export const CHANGE_KINDS = {
  "soname-changed": "The library has another name",
  "library-added": "A library is added to the folder",
  "library-removed": "A library is gone from the folder",
  "version-added": "A symbol version is added",
  "version-removed": "A symbol version is gone",
  "symbol-added": "A function or variable is added",
  "symbol-removed": "A function or variable is gone",
  "undeclared-symbol-removed": "Exported functions or variables are gone that the headers never declared",
  "symbol-version-removed": "A symbol is no longer exported in the version that programs ask for",
  "symbol-moved": "A symbol moves to a library that this one needs",
  "symbol-kind-changed": "A function becomes a variable, or a variable a function",
  "ordinal-changed": "An export has another ordinal",
  "binding-changed": "A symbol has another binding",
  "visibility-changed": "A symbol has another visibility",
  "variable-size-changed": "A variable has another size",
  "variable-type-changed": "A variable has another type",
  "thread-local-changed": "A variable becomes or stops being thread-local",
  "read-only-changed": "A variable becomes or stops being read-only",
  "parameter-count-changed": "A function or a callback takes other parameters",
  "parameter-changed": "A parameter has another type",
  "parameter-moved": "Parameters change places",
  "parameter-renamed": "A parameter has another name",
  "result-changed": "A result has another type",
  "calling-convention-changed": "A function or a callback has another calling convention",
  "type-added": "A type is added to the headers",
  "type-removed": "A type is gone from the headers",
  "type-respelled": "A type is written differently, and is represented as before",
  "private-type-changed": "A type changes that programs only hold pointers to, or the inside of a system's type",
  "typedef-changed": "A typedef stands for another representation",
  "size-changed": "A type has another size",
  "alignment-changed": "A type has another alignment",
  "passing-changed": "A type is passed to functions in another way",
  "member-added": "A member is added",
  "member-removed": "A member is gone",
  "member-moved": "A member has another offset",
  "member-changed": "A member has another width or kind",
  "member-renamed": "A member has another name",
  "member-regrouped": "Members are grouped differently, and each value keeps its place and kind",
  "base-added": "A base class is added",
  "base-removed": "A base class is gone",
  "base-changed": "A base class has another place",
  "vtable-size-changed": "A vtable has another size",
  "virtual-added": "A virtual function is added",
  "virtual-removed": "A virtual function is gone",
  "virtual-moved": "A virtual function has another slot",
  "virtual-changed": "A virtual function has another signature, or becomes or stops being pure",
  "enumerator-added": "An enumerator is added",
  "enumerator-removed": "An enumerator is gone",
  "enumerator-changed": "An enumerator has another value",
  "enumerator-renamed": "An enumerator has another name",
  "constant-added": "An integer constant is added to the headers",
  "constant-removed": "An integer constant is gone from the headers",
  "constant-changed": "An integer constant has another value",
} as const;

export type ChangeKind = keyof typeof CHANGE_KINDS;

/** How programs come to depend on what has changed. */
export interface Reach {
  /** One way from an exported symbol, as in `configure(settings)->limits`. Null for a type that no symbol leads to. */
  path: string | null;
  /** The exported symbols that lead to it, starting with the one in `path`. Only the first few of very many are listed. */
  symbols: readonly string[];
  /** How many there are in all. */
  count: number;
}

/** A struct at the heart of a large library is reached from thousands of symbols. */
export const MAX_REACH_NAMES = 100;

export interface Change {
  kind: ChangeKind;
  /** What has changed, as the source names it: `configure`, `config.limit`, `Motor::start()`. */
  subject: string;
  /** The other names by which an allow file may match it: the type that a member is of, or a mangled name. */
  aliases?: readonly string[];
  breaking: boolean;
  /** Types cannot tell whether it breaks programs, so a person must. `breaking` is then false. */
  review?: boolean;
  message: string;
  /** The figure or the word on each side, where there is one. Sizes, alignments, offsets and widths are in bits. */
  from?: number | string | null;
  to?: number | string | null;
  location: SourceLocation | null;
  reach: Reach;
  /** The change that this one only follows from, as when a struct grows because a struct in it did. */
  follows?: Change;
  /** It is told within the change that it follows, as an inserted enumerator's entry tells those that it moves. */
  isPart?: boolean;
  /** In a folder of libraries, the one that it is in. */
  library?: string;
  /** The reason that the allow file gives. */
  allowed?: string;
}

export interface Unchecked {
  subject: string;
  reason: string;
  /** A binary's debug info only declares the type, as compilers do with a class whose vtable is in no unit. */
  isDeclaredOnly?: boolean;
}

/** What one part of the check has found, for one target. */
export interface Found {
  changes: Change[];
  notChecked: Unchecked[];
}

export const UNREACHED: Reach = { path: null, symbols: [], count: 0 };

export function ownReach(symbol: string): Reach {
  return reachOfSymbols([symbol]);
}

export function reachOfSymbols(symbols: readonly string[]): Reach {
  return { path: symbols[0] ?? null, symbols: symbols.slice(0, MAX_REACH_NAMES), count: symbols.length };
}

/** Changes with one key are one change, which was found in several places or on several targets. */
export function keyOf({ kind, subject, message }: Change): string {
  return [kind, subject, message].join("\0");
}
