import type { ByteOrder, Machine, ScalarType } from "../../layout/model.js";
import type { Draft } from "../drafts.js";
import { floatFormatOf } from "../float-formats.js";
import { Attribute, Encoding } from "./constants.js";
import type { Entry } from "./entry.js";
import { languageOf, statedAlignment, statedSize } from "./values.js";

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
  const { unit } = entry;
  // Android's start-up code puts this note in every program and shared library.
  const isAndroid = parts > 0 && (unit.skeleton ?? unit).file.object.has(".note.android.ident");
  const floatFormat =
    parts && sizeBits ? floatFormatOf(name, sizeBits / parts, { machine, producer: producer ?? "", isAndroid }) : null;
  const encoding = ENCODINGS[code] ?? "other";
  const byteOrder = BYTE_ORDERS[entry.number(Attribute.Endianity) ?? 0];
  const language = languageOf(entry, producer);
  return {
    kind: "scalar",
    name,
    encoding,
    floatFormat,
    byteOrder,
    sizeBits,
    alignBits: statedAlignment(entry),
    ...(language && { language }),
  };
}
