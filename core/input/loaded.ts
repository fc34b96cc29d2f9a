import type { DeclaredField } from "../c-syntax/declared-fields.js";
import type { SourceLanguage } from "../c-syntax/language.js";
import type { DefinitionText } from "../c-syntax/preprocessed.js";
import type { Evaluation } from "../cly/evaluate.js";
import type { Document } from "../cly/syntax.js";
import type { ReadOptions } from "../debuginfo/read.js";
import type { LayoutSet, OptionalParts, ScalarType, Type, TypedefType } from "../layout/model.js";
import type { Family } from "../layout/provenance.js";
import type { TruelayoutError } from "../support/errors.js";
import type { Target } from "../targets/targets.js";

export const LANGUAGES = ["c", "c++", "cly"] as const;
export type Language = (typeof LANGUAGES)[number];

/** An input is a path (a compilation database's too), `-`, `<header.h>`, or content that is in no file. */
export type Input = string | { name: string; text: string; language?: Language } | { name: string; bytes: Uint8Array };

export interface LoadOptions extends ReadOptions, OptionalParts {
  /** The default is the target that the flags select, or else this machine. In a fat binary, targets choose slices. */
  targets?: readonly Target[];
  /** cly and sources are laid out for these when `targets` is empty. Binaries ignore them. */
  defaultTargets?: readonly Target[];
  /** The compiler for each target name. It applies when neither `compiler` nor a compilation database names one. */
  defaultCompilers?: ReadonlyMap<string, Family>;
  /** With this, a target for which the input fails is reported here and left out. It is still an error if all fail. */
  onFailedTarget?: (error: TruelayoutError) => void;
  /** Default: the one in the compilation database, or else each target's own. */
  compiler?: Family;
  /** Default: by the file's name. */
  language?: Language;
  flags?: readonly string[];
  /** The folder that relative paths in `flags` start from. Default: the current one. */
  flagsFolder?: string;
  /** Take nothing from a `compile_commands.json` that is found above the source. */
  ignoresDatabase?: boolean;
  /** Gives a source its `written`, which costs a run of the preprocessor. */
  withWrittenForm?: boolean;
  /** Where `compile_commands.json` is. */
  buildFolder?: string;
  /** The names that the caller will select, which may hold `*`. A source then lists its includes' types too. */
  types?: readonly string[];
  /** A name in `types` may also be a variable's, and then stands for its untagged type. C cannot spell such a type. */
  selectsVariables?: boolean;
  /** Gets the types that a source will list, before they are measured. It may throw, to refuse an input early. */
  checkListed?: (types: readonly Type[]) => void;
  withIncludes?: boolean;
  /** Keep only the types that are declared under one of these paths, which may hold `*`. */
  within?: readonly string[];
  /** List the types of the C library and the compiler wherever they would be left out. */
  systemTypes?: boolean;
  /** Leave the system's types out of a binary or a baseline too, unless another option asks for them. */
  onlyProjectTypes?: boolean;
  /** In a whole project, skip the compile that measures alignments for a source in which nothing can be packed. */
  acceptsInferredAlignment?: boolean;
  /** Of a source's types, only those that its functions take or return by value need to be measured and warned about. */
  needsOnlyPassed?: boolean;
  /** All the files that the user named. One of them needs no mention when another includes it. */
  inputFiles?: readonly string[];
  /** Runs the loading of a whole project, and shows how far it is. */
  withProgress?: <T>(noun: string, work: (report: (done: number, total: number) => void) => Promise<T>) => Promise<T>;
  /**
   * Whether this machine's target uses the installed headers. By default it does only when it is the one target, so
   * that targets never differ just because their headers are of different releases.
   */
  hostHeaders?: boolean;
  timeoutSeconds?: number;
}

interface Common {
  /** The input's name, as the user spelled it. */
  name: string;
  layouts: LayoutSet;
}

export interface LoadedCly extends Common {
  kind: "cly";
  target: Target;
  family: Family;
  document: Document;
  evaluation: Evaluation;
  /** The model's type for each type node, by its `id`. */
  typesById: readonly (Type | undefined)[];
}

export interface CodeDump {
  /** The family that wrote it. */
  family: Family;
  dump: string;
}

export interface RefusedCode {
  /** The first error about each probe that the compiler blames, by the probe's index. */
  refusals: Map<number, string>;
  /** The first error of all, or else how the compiler ended. */
  summary: string;
  messages: string;
}

/** What the text of a source says and its debug info does not. */
export interface WrittenForm {
  /** The paths of the source and of all that it includes. */
  includedFiles: string[];
  /** The text of each record and enum that a selected type holds, where it was found. */
  definitions: ReadonlyMap<Type, DefinitionText>;
  /** The fields of each such record in the order of its text, unnamed bit-fields included. */
  fields: ReadonlyMap<Type, readonly DeclaredField[]>;
  /** The typedefs that are written with `aligned`, even if that changes nothing. */
  alignedTypedefs: ReadonlySet<Type>;
  /** Listed or not. An unnamed bit-field may have one of these as its type. */
  allTypes: readonly (TypedefType | LayoutSet["types"][number])[];
}

export interface LoadedSource extends Common {
  kind: "source";
  written?: WrittenForm;
  target: Target;
  /** The family that really compiled it. */
  family: Family;
  /** The family that was wanted, when it was another. */
  standsInFor: Family | null;
  language: SourceLanguage;
  /** C's own scalars, as the compiler measured them under the same flags. */
  scalars: Pick<ScalarType, "name" | "sizeBits">[];
  /** The names that are macros at the end of the source. Runs the compiler. */
  findMacros(): Promise<Set<string>>;
  /** Compiles `lines`, one declaration each, after the source and `preamble`. Returns the lines that are refused. */
  findRejected(preamble: readonly string[], lines: readonly string[]): Promise<Set<string>>;
  /** Compiles `probes`, one function each, after the source and `preamble`, and gives the compiler's dump of their code. */
  dumpCode(preamble: readonly string[], probes: readonly string[]): Promise<CodeDump | RefusedCode>;
}

/** All the sources of a compilation database that are built for one target. */
export interface LoadedProject extends Common {
  kind: "project";
  target: Target;
  /** It is C++ if any source is. */
  language: SourceLanguage;
  /** For each listed type, a source that has it. The source's own lists of types are empty. */
  sourceOfType: ReadonlyMap<Type, LoadedSource>;
}

export interface LoadedFile extends Common {
  kind: "binary" | "baseline";
  /** Only a baseline of cly or a source knows its target. A binary tells its machine, but not its system. */
  target: Target | null;
}

/** One input on one machine. */
export type Loaded = LoadedCly | LoadedSource | LoadedProject | LoadedFile;
