// Reads the parameters, result and calling convention of a function, a method or a function type.

import type { FunctionTypeDraft, Key } from "../drafts.js";
import { Attribute, Tag } from "./constants.js";
import type { Entry } from "./entry.js";

/** What the readers of functions need from the drafter. */
export interface TypeSource {
  /** The key of the entry's DW_AT_type. */
  typeKey(entry: Entry): Key;
  /** Only clang states calling conventions, so only there does their absence mean the default. */
  readonly statesConventions: boolean;
  /** The unit was compiled with -gstrict-dwarf. */
  readonly isStrict: boolean;
}

const DW_CC_NORMAL = 1;

/** The vendor codes of DW_AT_calling_convention, by the names of the attributes that ask for them. */
const CONVENTIONS: Readonly<Record<number, string>> = {
  177: "stdcall",
  178: "pascal",
  179: "fastcall",
  181: "thiscall",
  192: "vectorcall",
  193: "ms_abi",
  194: "sysv_abi",
  195: 'pcs("aapcs")',
  196: 'pcs("aapcs-vfp")',
  197: "intel_ocl_bicc",
  200: "swiftcall",
  201: "preserve_most",
  202: "preserve_all",
  203: "regcall",
  204: "m68k_rtd",
  205: "preserve_none",
  206: "riscv_vector_cc",
  207: "swiftasynccall",
};

export interface Parameters {
  /** The parameters that the source declares, without artificial ones. */
  stated: Entry[];
  self: Entry | null;
  variadic: boolean;
}

export function parametersOf(entry: Entry): Parameters {
  const parameters: Parameters = { stated: [], self: null, variadic: false };
  const visit = (child: Entry) => {
    if (child.tag === Tag.UnspecifiedParameters) parameters.variadic = true;
    else if (child.tag === Tag.GnuFormalParameterPack) child.eachChild(visit);
    else if (child.tag !== Tag.FormalParameter) return;
    else if (!child.flag(Attribute.Artificial)) parameters.stated.push(child);
    else if (parameters.stated.length === 0) parameters.self ??= child;
  };
  entry.eachChild(visit);
  return parameters;
}

/** `result` is the entry that gives the return type, where that is not the one that lists the parameters. */
export function draftSignature(
  entry: Entry,
  { stated, self, variadic }: Parameters,
  types: TypeSource,
  result = entry,
): FunctionTypeDraft {
  const parameters = stated.map((parameter) => types.typeKey(parameter));
  const draft: FunctionTypeDraft = { kind: "function", returns: types.typeKey(result), parameters, variadic };
  if (types.statesConventions) draft.convention = conventionOf(entry, self !== null && !variadic);
  return draft;
}

function conventionOf(entry: Entry, isMethod: boolean): string {
  const code = entry.number(Attribute.CallingConvention) ?? DW_CC_NORMAL;
  const name = code < 0x40 ? "default" : (CONVENTIONS[code] ?? `convention ${code}`);
  const { container, architecture } = entry.unit.file.object.machine;
  if (!isMethod || container !== "coff" || architecture !== "x86") return name;
  // On 32-bit Windows the usual convention of a method is not that of other functions.
  return name === "thiscall" ? "default" : name === "default" ? "cdecl" : name;
}
