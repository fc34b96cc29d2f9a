// What the compiler says of C's own types under the user's flags. These probes go into a source's first compile.

import type { FloatFormat, LayoutSet, Type } from "../../../layout/model.js";
import type { LoadedSource } from "../../loaded.js";
import { figureIn, figureMember, isProbe, PROBE_PREFIX, pointees } from "./probe-text.js";

const ENVIRONMENT = `${PROBE_PREFIX}environment`;
const SCALARS = ["short", "int", "long", "long long", "float", "double", "long double", "void *"];
const FIGURES = [...SCALARS.map((scalar) => `sizeof(${scalar})`), "__alignof__(void *)", "__LDBL_MANT_DIG__"];
const FORMATS_BY_PRECISION: Readonly<Record<number, FloatFormat>> = {
  24: "binary32",
  53: "binary64",
  64: "x87",
  106: "double-double",
  113: "binary128",
};
/** Only a macro tells which format `__fp16` has on Arm. */
const HALF_FORMATS: Readonly<Record<string, FloatFormat>> = { IEEE: "binary16", ALTERNATIVE: "arm-alternative-half" };

/** With this probe, a compile has debug info even when the source has no types. */
export const ENVIRONMENT_PROBE = `struct ${ENVIRONMENT} { ${FIGURES.map((figure, slot) => figureMember(slot, figure)).join(" ")} };`;

export const ENVIRONMENT_PREAMBLE = Object.keys(HALF_FORMATS).flatMap((format) => [
  `#ifdef __ARM_FP16_FORMAT_${format}`,
  `struct ${PROBE_PREFIX}${format} { char ${PROBE_PREFIX}0; };`,
  "#endif",
]);

export interface Environment {
  scalars: LoadedSource["scalars"];
  pointerBits: number | null;
  pointerAlignBits: number | null;
  longDoubleFormat: FloatFormat | null;
  halfFormat: FloatFormat | null;
}

export function readEnvironment({ types }: LayoutSet): Environment {
  const probes = new Map(types.filter(isProbe).map((probe) => [probe.name, probe]));
  const probe = probes.get(ENVIRONMENT);
  const figures = probe ? pointees(probe).map(figureIn) : [];
  const bitsAt = (slot: number): number | null => (figures[slot] ?? 0) * 8 || null;
  return {
    scalars: SCALARS.map((name, slot) => ({ name, sizeBits: bitsAt(slot) })),
    pointerBits: bitsAt(SCALARS.indexOf("void *")),
    pointerAlignBits: bitsAt(SCALARS.length),
    longDoubleFormat: FORMATS_BY_PRECISION[figures[SCALARS.length + 1] ?? 0] ?? null,
    halfFormat: Object.entries(HALF_FORMATS).find(([format]) => probes.has(PROBE_PREFIX + format))?.[1] ?? null,
  };
}

/** Fills in the formats of floats and the alignment of plain pointers. The pointers then count as `measured`. */
export function applyEnvironment(types: Iterable<Type>, environment: Environment, measured: Set<Type>): void {
  const { pointerBits, pointerAlignBits, longDoubleFormat, halfFormat } = environment;
  for (const type of types) {
    if (type.kind === "scalar" && type.name.includes("long double")) type.floatFormat = longDoubleFormat;
    if (type.kind === "scalar" && type.name === "__fp16") type.floatFormat = halfFormat ?? type.floatFormat;
    const isPlainPointer = type.kind === "pointer" && type.style !== "member-pointer" && type.sizeBits === pointerBits;
    if (!isPlainPointer || pointerAlignBits === null) continue;
    type.alignBits = pointerAlignBits;
    type.alignInferred = false;
    measured.add(type);
  }
}
