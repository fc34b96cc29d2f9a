import type { ByteOrder, FloatFormat, Machine, ScalarType } from "../../layout/model.js";
import type { Draft } from "../drafts.js";
import { Attribute, Encoding } from "./constants.js";
import type { Entry } from "./entry.js";
import { dialectOf } from "./unit.js";
import type { UnitContext } from "./unit-context.js";
import { statedAlignment, statedSize } from "./values.js";

const ENCODINGS: Readonly<Record<number, ScalarType["encoding"]>> = {
  [Encoding.Boolean]: "bool",
  [Encoding.ComplexFloat]: "complex",
  [Encoding.Float]: "float",
  [Encoding.Signed]: "signed",
  [Encoding.SignedChar]: "signed",
  [Encoding.Unsigned]: "unsigned",
  [Encoding.UnsignedChar]: "unsigned",
  [Encoding.Utf]: "unsigned",
  [Encoding.GnuComplexInteger]: "complex-integer",
};

const BYTE_ORDERS: Readonly<Record<number, ByteOrder>> = { 1: "big", 2: "little" };

/** Returns null when the entry states no encoding that we know. */
export function isSigned(entry: Entry): boolean | null {
  const encoding = ENCODINGS[entry.number(Attribute.Encoding) ?? 0];
  return encoding === undefined ? null : encoding === "signed";
}

export function draftScalar(entry: Entry, machine: Machine, producer: string | null): Draft {
  const name = entry.string(Attribute.Name) ?? "(unnamed scalar)";
  const code = entry.number(Attribute.Encoding) ?? 0;
  const sizeBits = statedSize(entry);
  const parts = code === Encoding.Float ? 1 : code === Encoding.ComplexFloat ? 2 : 0;
  const floatFormat =
    parts && sizeBits ? floatFormatOf(name, sizeBits / parts, machine, producer ?? "", entry.unit) : null;
  const encoding = ENCODINGS[code] ?? "other";
  const byteOrder = BYTE_ORDERS[entry.number(Attribute.Endianity) ?? 0];
  return { kind: "scalar", name, encoding, floatFormat, byteOrder, sizeBits, alignBits: statedAlignment(entry) };
}

function hasQuadLongDouble(producer: string, unit: UnitContext): boolean {
  const flag = producer.match(/(?<=-mlong-double-)\d+/g)?.at(-1);
  if (flag !== undefined) return flag === "128";
  // Android's start-up code puts this note in every program and shared library.
  const isAndroid = (unit.skeleton ?? unit).file.object.has(".note.android.ident");
  return isAndroid || /Android|-mandroid|-mbionic|-linux-android/.test(producer);
}

// DWARF gives a float's size but not its format, which follows from the name and the machine.
function floatFormatOf(
  name: string,
  bits: number,
  machine: Machine,
  producer: string,
  unit: UnitContext,
): FloatFormat | null {
  if (name === "__fp16" && machine.architecture === "arm" && dialectOf(producer) === "gcc") {
    // gcc has two formats for it, so only a recorded flag tells.
    const flag = producer.match(/(?<=-mfp16-format=)\w+/g)?.at(-1);
    return flag === "ieee" ? "binary16" : flag === "alternative" ? "arm-alternative-half" : null;
  }
  if (bits === 16) return /bf16|bfloat/i.test(name) ? "bfloat16" : "binary16";
  if (bits === 32) return "binary32";
  if (bits === 64) return "binary64";
  if (bits === 128 && /float128|ieee128|^f128$/i.test(name)) return "binary128";
  if (name.includes("__ibm128")) return "double-double";
  switch (machine.architecture) {
    case "x86":
    case "x86_64":
      if (bits !== 128) return "x87";
      if (name.includes("long double") && hasQuadLongDouble(producer, unit)) return "binary128";
      // clang calls every complex type "complex".
      return name === "complex" ? null : "x87";
    case "powerpc":
    case "powerpc64":
      // Either format may be the default, so only a recorded flag tells.
      if (producer.includes("-mabi=ieeelongdouble")) return "binary128";
      return producer.includes("-mabi=ibmlongdouble") ? "double-double" : null;
    case null:
      return null;
    default:
      return bits === 128 ? "binary128" : null;
  }
}
