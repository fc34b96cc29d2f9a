// What some bindings declare for one target, whichever language they are in. Types are those of the layout model.

import type { FunctionType, LayoutSet, SourceLocation, Type } from "../../core/layout/model.js";

export const CATEGORIES = ["types", "functions", "constants"] as const;
export type Category = (typeof CATEGORIES)[number];

export const BINDING_LANGUAGES = ["ctypes", "jna", "go", "rust", "c"] as const;
/** Whose names for scalars the report uses. It is `c` for a language that has no reader of its own. */
export type BindingLanguage = (typeof BINDING_LANGUAGES)[number];

export interface Declared {
  /** With its module, as in `sdl2.audio.SDL_AudioCVT`. */
  name: string;
  location: SourceLocation | null;
}

export interface BoundType extends Declared {
  type: Type;
}

export interface BoundFunction extends Declared {
  /** The symbols that the binding looks for in the library, in order, where they are not just its name. */
  symbols: readonly string[];
  /** It is an `unsupported` type when the reader could not describe the function. */
  type: Type;
}

export interface BoundConstant extends Declared {
  /** A string says why the value is not known. */
  value: bigint | string;
  /** The width of its type, in a language whose constants have one. */
  sizeBits: number | null;
  /** The enum, or the class that stands for one, that it belongs to. */
  enumName: string | null;
}

/** What a binding may leave unsaid about a function. */
export interface Omissions {
  parameters: boolean;
  /** The result is not stated at all, or is `int` only by the language's default, as without ctypes' `restype`. */
  result: "unstated" | "implicit" | null;
  /** Whether more arguments may follow. */
  variadic: boolean;
}

export interface Unread {
  name: string;
  reason: string;
}

export interface Bindings {
  language: BindingLanguage;
  set: LayoutSet;
  types: BoundType[];
  functions: BoundFunction[];
  constants: BoundConstant[];
  omissions: ReadonlyMap<FunctionType, Omissions>;
  /** Why each `unsupported` type could not be described. */
  reasons: ReadonlyMap<Type, string>;
  /** Those of them that are records with their members in no fixed order, each with the number of its members. */
  unordered: ReadonlyMap<Type, number>;
  /** The modules, classes and statements that could not be read. */
  unread: Unread[];
  /** The modules that were left out because the bindings import them only on other targets. */
  forOtherTargets: readonly string[];
}
