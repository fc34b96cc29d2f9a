// Brings a function of the bindings and its partner into a form that the diff engine can compare parameter by parameter.

import { recordOf } from "../../../core/layout/members.js";
import { type FunctionType, type Type, underlying } from "../../../core/layout/model.js";
import { spell } from "../../../core/layout/spelling.js";
import { formatBits } from "../../../core/render/figures.js";
import { plural } from "../../../core/support/printable.js";
import { kindOf } from "../../compare/diff/kinds.js";
import type { Path } from "../../compare/diff/steps.js";
import type { Omissions } from "../model.js";
import { hasName, pointeeOf, type Ruling } from "./values.js";
import { contrast } from "./wording.js";

export interface ComparableSignatures {
  c: FunctionType;
  binding: FunctionType;
  /** What is found without the engine. */
  rulings: (Ruling & { path: Path })[];
}

const NOTHING_OMITTED: Omissions = { parameters: false, result: null, variadic: false };

export function comparableSignatures(
  c: FunctionType,
  binding: FunctionType,
  omitted = NOTHING_OMITTED,
  isCallback = false,
): ComparableSignatures {
  const rulings: ComparableSignatures["rulings"] = [];
  const ofResult = omitted.result === "implicit" ? ruleOnImplicitResult(c.returns, binding.returns) : null;
  if (ofResult !== null) rulings.push({ ...ofResult, path: [{ kind: "result" }] });
  // C does not read the register in which a callback returns a result that it did not ask for.
  const isUnread = isCallback && underlying(c.returns).kind === "void" && recordOf(binding.returns) === null;
  if (isUnread && underlying(binding.returns).kind !== "void") {
    const text = `it is ${contrast("void", spell(binding.returns))}, which C ignores`;
    rulings.push({ kind: "unused-result", text, path: [{ kind: "result" }] });
  }
  const ofList = ruleOnParameterList(c, binding, omitted);
  if (ofList !== null) rulings.push({ ...ofList, path: [] });
  if (c.convention !== undefined && binding.convention !== undefined && c.convention !== binding.convention) {
    const [inC = "", inBinding = ""] = [c, binding].map(({ convention }) => convention?.replace("default", "cdecl"));
    // Without arguments, there is nothing for either side to take off the stack.
    const matters = c.parameters.length > 0 && !c.variadic;
    if (matters) rulings.push({ kind: "calling-convention", text: `it is ${contrast(inC, inBinding)}`, path: [] });
  }
  const parameters = omitted.parameters || ofList?.kind === "parameter-count" ? [] : c.parameters;
  const plain = { ...c, variadic: false, convention: undefined, parameters };
  return {
    c: plain,
    binding: {
      ...plain,
      returns: omitted.result === null && !isUnread ? binding.returns : c.returns,
      parameters: parameters.map((type, index) => (isVaList(type) ? type : (binding.parameters[index] ?? type))),
    },
    rulings,
  };
}

function ruleOnParameterList(c: FunctionType, binding: FunctionType, omitted: Omissions): Ruling | null {
  const [inC, inBinding] = [c.parameters.length, binding.parameters.length];
  // C's `int f()` says nothing of its parameters.
  if (c.variadic && inC === 0) return null;
  if (omitted.parameters)
    return inC === 0 ? null : { kind: "undeclared", text: "the binding states no parameter types" };
  const count = ({ parameters, variadic }: FunctionType): string =>
    plural(parameters.length, "parameter") + (variadic ? " and variable arguments" : "");
  const agrees = c.variadic
    ? inBinding >= inC && (omitted.variadic || binding.variadic)
    : inBinding === inC && !binding.variadic;
  return agrees ? null : { kind: "parameter-count", text: `it has ${contrast(count(c), count(binding))}` };
}

/** ctypes reads an `int` from a function that has no `restype`. */
function ruleOnImplicitResult(c: Type, implicit: Type): Ruling | null {
  const kind = kindOf(underlying(c));
  if (kind === "void" || (kind === "integer" && c.sizeBits === implicit.sizeBits)) return null;
  const text = `it returns ${spell(c)} (${formatBits(c.sizeBits ?? 0)}) in C, and has no restype, so ctypes reads an int`;
  const isNarrow = kind === "integer" && (c.sizeBits ?? 0) < (implicit.sizeBits ?? 0);
  return isNarrow ? { kind: "undeclared", text } : { kind: "missing-restype", text, mendable: "value" };
}

/** No binding can spell a `va_list`, which each ABI defines in its own way. */
function isVaList(type: Type): boolean {
  return [type, pointeeOf(type)].some((each) => hasName(each, /^(__builtin_|__gnuc_|__)?va_list(_tag)?$/));
}
