// The JSON of `inspect`. Sizes and offsets are in bits, and null is "not known".

import type { JsonWarning } from "../../support/warnings.js";
import type {
  Api,
  ByteOrder,
  Declaration,
  ExportedSymbol,
  FloatFormat,
  IntegerConstant,
  Machine,
  MicrosoftResult,
  Passing,
  SavedFacts,
  SourceLocation,
  Type,
  VirtualFunction,
} from "../model.js";
import type { Provenance } from "../provenance.js";

/** A decimal string when a number would not be exact. */
export type JsonInteger = number | string;

export interface JsonTypeReference {
  /** As C spells it. */
  type: string;
  /** The `id` of that type, where it is not the same as `type`. */
  typeId?: string;
}

export interface JsonMember extends JsonTypeReference {
  name: string | null;
  /** From the start of the outermost record. */
  offsetBits: number | null;
  sizeBits: number | null;
  bitField?: true;
  alignBits?: number;
  artificial?: true;
  byteOrder?: ByteOrder;
  variant?: { discriminant: JsonInteger | null };
  /** For a member whose type is an unnamed record, which has no entry of its own. */
  record?: { kind: "struct" | "class" | "union"; alignBits: number | null; alignInferred: boolean };
  members?: JsonMember[];
}

export interface JsonBase extends JsonTypeReference {
  offsetBits: number | null;
  virtual: boolean;
}

/** Which keys are present depends on `kind`. Keys that refer to a type hold its `id`. */
export interface JsonType {
  name: string | null;
  kind: Type["kind"];
  sizeBits: number | null;
  alignBits: number | null;
  alignInferred: boolean;
  /** Unique within its input: the type's spelling, with `#2` and so on after a spelling that is taken. */
  id: string;
  /** An index into `inputs`. */
  input: number;
  location?: SourceLocation | null;
  unit?: string | null;
  tagged?: boolean;
  /** The name without its inline namespaces, where it has some. */
  shortName?: string;
  gaps?: { kind: "hole" | "tail" | "unknown"; offsetBits: number; sizeBits: number }[];
  bases?: JsonBase[];
  members?: JsonMember[];
  /** Null for a class without virtual functions. Absent when that is not known, and in C. */
  vtable?: { slotCount: number | null; functions: JsonVirtualFunction[] } | null;
  passing?: Passing;
  /** Present when the input shows that the class is not plain old data, or has private or protected data members. */
  notPod?: true;
  hasNonPublicData?: true;
  microsoftResult?: MicrosoftResult;
  enumerators?: { name: string; value: JsonInteger }[];
  /** The class or namespace around an enum without a name. */
  scope?: string;
  /** Whether an enum's integer type is signed. */
  signed?: boolean;
  encoding?: string;
  floatFormat?: FloatFormat | null;
  byteOrder?: ByteOrder;
  style?: string;
  memberOf?: string;
  qualifier?: string;
  tag?: string;
  target?: string;
  element?: string;
  length?: number | null;
  vector?: boolean;
  returns?: string;
  parameters?: string[];
  variadic?: boolean;
  convention?: string;
}

/** `type` is an `id`. Only a file from `abi --save` has it. */
export type JsonVirtualFunction = Omit<VirtualFunction, "type"> & { type?: string };

/** A function or variable in a file from `abi --save`. Keys that hold their usual value are left out. */
export interface JsonDeclaration extends Pick<Declaration, "kind" | "linkageName"> {
  name?: string;
  displayName?: string;
  linkage?: Declaration["linkage"];
  visibility?: Declaration["visibility"];
  isPrivate?: true;
  type: string;
  thisType?: string;
  parameterNames?: (string | null)[];
  threadLocal?: true;
  file?: string;
  input: number;
}

/** `declaration` is a `linkageName`. */
export type JsonSymbol = Partial<Omit<ExportedSymbol, "declaration">> & { declaration?: string; input: number };

export type JsonApi = Pick<
  Api,
  "versions" | "soname" | "abiVariant" | "isSymbolic" | "hasDebugInfo" | "unreadHeaders" | "unreadDeclarations"
> &
  Omit<SavedFacts, "elementTypes"> & { hasSymbols: boolean; hasConstants: boolean; elementTypes: string[] };

/** An integer constant in a file from `abi --save`. */
export interface JsonConstant extends Pick<IntegerConstant, "name" | "kind" | "sizeBits"> {
  value: JsonInteger;
  file?: string;
  input: number;
}

export function jsonInteger(value: bigint): JsonInteger {
  return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
}

/** The keys of the provenance are all null for a binary. */
export type JsonProvenance = { [Key in keyof Provenance]: Provenance[Key] | null };

export interface JsonInput extends JsonProvenance {
  name: string;
  machine: Machine;
  /** A sentence for people. Programs read the keys of the provenance. */
  producer: string | null;
  debugFormat?: "btf" | "abixml";
  /** @internal Only in a file from `abi --save`. */
  api?: JsonApi;
  warnings: string[];
  /** The same warnings, each with its code and the types that it concerns. */
  warningDetails: JsonWarning[];
}

export interface LayoutDocument {
  version: 1;
  inputs: JsonInput[];
  /** The records and enums that were asked for. */
  types: (JsonType & { bases: JsonBase[]; members: JsonMember[] })[];
  typedefs: JsonType[];
  /** Every other type that those refer to. */
  referenced: JsonType[];
  /** All warnings of the run: those of the inputs, and others such as a target that was left out. */
  warnings: JsonWarning[];
}
