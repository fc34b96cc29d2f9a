// How a probe writes the types of a signature, after the source that declares them.

import { isRecord, type ScalarType, type Type, underlying } from "../../../core/layout/model.js";
import { spell } from "../../../core/layout/spelling.js";

const FLOAT_NAMES: Readonly<Partial<Record<string, string>>> = {
  binary16: "_Float16",
  binary32: "float",
  binary64: "double",
};
const INTEGER_NAMES: Readonly<Partial<Record<number, string>>> = { 8: "char", 16: "short", 32: "int", 64: "long long" };

/** A name for the type that can stand before a variable's. With `erasesPointers`, a pointer becomes `void *`. */
export function typeName(type: Type, erasesPointers: boolean): string {
  const concrete = underlying(type);
  if (erasesPointers && concrete.kind === "pointer" && concrete.style !== "member-pointer") return "void *";
  if (isVaList(type)) return "__builtin_va_list";
  if (type.kind === "scalar" && type.encoding.startsWith("complex")) return `_Complex ${partName(type)}`;
  return `__typeof__(${spell(type).replaceAll("(anonymous namespace)::", "")})`;
}

/** Where `va_list` is an array, a parameter decays to a pointer, whose target has no name that a program may write. */
export function isVaList(type: Type): boolean {
  return type.kind === "pointer" && "name" in type.target && type.target.name?.endsWith("__va_list_tag") === true;
}

/** clang's debug info calls every complex type `complex`. */
function partName({ name, encoding, floatFormat, sizeBits }: ScalarType): string {
  if (encoding === "complex-integer") return INTEGER_NAMES[(sizeBits ?? 0) / 2] ?? name;
  return name.startsWith("complex ")
    ? name.slice("complex ".length)
    : (FLOAT_NAMES[floatFormat ?? ""] ?? "long double");
}

/**
 * Whether `typeName` may give another type than this one, though one that is passed alike. A pointer's target may be an
 * array of variable length, a function with attributes, or a struct that is declared only inside the parameter list. And
 * clang does not tell a complex `double` from a complex `long double` of the same format.
 */
export function isHardToName(type: Type): boolean {
  if (type.kind === "scalar")
    return type.encoding === "complex-integer" || (type.encoding === "complex" && type.floatFormat !== null);
  let target: Type = type;
  while (target.kind === "pointer" || target.kind === "qualified") target = target.target;
  if (target === type || target.kind === "typedef" || target.kind === "void") return false;
  if (target.kind === "scalar") return target.encoding.startsWith("complex");
  return !(isRecord(target) || target.kind === "enum") || target.name === null;
}
