// Finds the type, in the bindings' language, that matches a C value on every target.

import { flatMembers, recordOf } from "../../core/layout/members.js";
import { type Type, underlying } from "../../core/layout/model.js";
import type { Target } from "../../core/targets/targets.js";
import { firstElement } from "../compare/diff/bindings.js";
import { kindOf } from "../compare/diff/kinds.js";
import type { Step } from "../compare/diff/steps.js";
import { scalarsOf } from "./form/scalars.js";
import type { Observation } from "./judge/observation.js";
import { chainOf, pointeeOf } from "./judge/values.js";
import type { BindingLanguage } from "./model.js";
import type { Header } from "./pairing/header.js";

type Spellings = readonly [
  c: string,
  ctypes: string | null,
  jna: string | null,
  go: string | null,
  rust: string | null,
];
const COLUMNS = { c: 0, ctypes: 1, jna: 2, go: 3, rust: 4 } as const;

/** Where the header's own name for the type is not here, the first row that fits is taken. */
const SPELLINGS: readonly Spellings[] = [
  ...(["byte", "short", "int", "long"] as const).flatMap((java, index): Spellings[] => {
    const bits = 8 << index;
    return [
      [`int${bits}_t`, `c_int${bits}`, java, `int${bits}`, `i${bits}`],
      [`uint${bits}_t`, `c_uint${bits}`, java, `uint${bits}`, `u${bits}`],
    ];
  }),
  ["long", "c_long", "NativeLong", null, "c_long"],
  ["unsigned long", "c_ulong", "NativeLong", null, "c_ulong"],
  ["ssize_t", "c_ssize_t", "an IntegerType of Native.SIZE_T_SIZE", "int", "isize"],
  ["size_t", "c_size_t", "an IntegerType of Native.SIZE_T_SIZE", "uint", "usize"],
  ["uintptr_t", "c_size_t", "an IntegerType of Native.POINTER_SIZE", "uintptr", "usize"],
  ["wchar_t", "c_wchar", "char", null, null],
  ["bool", "c_bool", "byte", "bool", "bool"],
  ["char", "c_char", "byte", "byte", "c_char"],
  ["short", "c_short", "short", "int16", "c_short"],
  ["unsigned short", "c_ushort", "short", "uint16", "c_ushort"],
  ["int", "c_int", "int", "int32", "c_int"],
  ["unsigned int", "c_uint", "int", "uint32", "c_uint"],
  ["long long", "c_longlong", "long", "int64", "c_longlong"],
  ["unsigned long long", "c_ulonglong", "long", "uint64", "c_ulonglong"],
  ["float", "c_float", "float", "float32", "f32"],
  ["double", "c_double", "double", "float64", "f64"],
  ["long double", "c_longdouble", null, null, null],
];
const POINTER: Spellings = ["void *", "c_void_p", "Pointer", "uintptr", "*mut c_void"];

export function rightTypeFor(
  observation: Observation,
  headers: readonly { target: Target; header: Header }[],
  language: BindingLanguage,
): string | null {
  if (observation.mendable === undefined) return null;
  const values = headers.flatMap(({ target, header }) => {
    const type = valueAt(observation, header);
    return type === undefined ? [] : { target, type };
  });
  const isPointee = observation.mendable === "pointee";
  const scalars = values.map(({ target, type }) => ({
    target,
    type: firstElement(isPointee ? pointeeOf(type) : type),
  }));
  const scalar = scalarFor(scalars, language);
  if (scalar === null || isPointee) return scalar && `a pointer to ${scalar}`;
  return values.some(({ type }) => underlying(type).kind === "array") ? `an array of ${scalar}` : scalar;
}

function scalarFor(values: readonly { target: Target; type: Type }[], language: BindingLanguage): string | null {
  const [first] = values;
  if (first === undefined) return null;
  const column = COLUMNS[language];
  if (values.every(({ type }) => underlying(type).kind === "pointer")) return POINTER[column];
  const fitting = SPELLINGS.filter(
    (row) =>
      row[column] !== null &&
      values.every(({ target, type }) => {
        const scalar = scalarsOf(target).get(row[0])?.type;
        return scalar?.sizeBits === type.sizeBits && kindOf(scalar) === kindOf(underlying(type));
      }),
  );
  const named = chainOf(first.type).flatMap((link) =>
    fitting.filter(([c]) => "name" in link && c === plainName(link.name)),
  );
  const end = underlying(first.type);
  const sign = end.kind === "scalar" ? end.encoding : "signed";
  const plain = fitting.filter(([c]) => !["wchar_t", "bool", "char"].includes(c));
  const ofSameSign = plain.filter(([c]) => scalarsOf(first.target).get(c)?.type.encoding === sign);
  return [...named, ...ofSameSign, ...plain][0]?.[column] ?? null;
}

/** gcc writes `long unsigned int` for `unsigned long`, and Windows has names of its own for pointer-sized integers. */
function plainName(name: string | null): string {
  if (/^(SIZE_T|(U|DW)\w+_PTR|uintptr_t)$/.test(name ?? "")) return name === "SIZE_T" ? "size_t" : "uintptr_t";
  if (/^(SSIZE_T|\w+_PTR|intptr_t|ptrdiff_t)$/.test(name ?? "")) return "ssize_t";
  const words = (name ?? "").replace("_Bool", "bool").split(" ");
  const isSized = words.includes("long") || words.includes("short");
  const rest = words.filter((word) => word !== "unsigned" && !(isSized && word === "int"));
  return [...(words.includes("unsigned") ? ["unsigned"] : []), ...rest].join(" ");
}

/** C's type for the value that an observation is about. */
function valueAt({ category, name, path }: Observation, header: Header): Type | undefined {
  let type: Type | undefined =
    category === "functions"
      ? header.functions.find((each) => each.name === name)?.declaration.type
      : header.types.find((each) => each.name === name)?.type;
  for (const step of path) type = type && stepInto(type, step);
  return type;
}

function stepInto(type: Type, step: Step): Type | undefined {
  const end = underlying(type);
  if (step.kind === "element") return end.kind === "array" ? end.element : undefined;
  const inner = underlying(pointeeOf(type));
  if (inner.kind === "function") return step.kind === "parameter" ? inner.parameters[step.index] : inner.returns;
  const record = recordOf(inner);
  return step.kind === "member" && record
    ? flatMembers(record).find(({ name }) => name === step.name)?.type
    : undefined;
}
