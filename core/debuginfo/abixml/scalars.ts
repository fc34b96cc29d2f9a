// abidw's XML gives a built-in type only a name and a size, so its encoding follows from the name.

import type { Machine, ScalarType } from "../../layout/model.js";
import type { Draft } from "../drafts.js";
import { floatFormatOf } from "../float-formats.js";

/** Where the ELF psABI makes a plain `char` unsigned. */
const UNSIGNED_CHAR = ["aarch64", "arm", "powerpc", "powerpc64", "riscv", "s390"];
const UNSIGNED_WCHAR = ["aarch64", "arm"];

export function scalarDraft(name: string, sizeBits: number | null, machine: Machine): Draft {
  const encoding = encodingOf(name, machine);
  if (encoding === null || sizeBits === null) return { kind: "unsupported", name, sizeBits, warning: null };
  const partBits = encoding === "complex" ? sizeBits / 2 : sizeBits;
  const isFloat = encoding === "float" || encoding === "complex";
  const floatFormat = isFloat ? floatFormatOf(name, partBits, { machine, producer: "", isAndroid: false }) : null;
  return { kind: "scalar", name, encoding, floatFormat, sizeBits, alignBits: null };
}

function encodingOf(name: string, { architecture }: Machine): ScalarType["encoding"] | null {
  if (/complex/i.test(name)) return /\b(int|char|short)\b/.test(name) ? "complex-integer" : "complex";
  if (/^_?bool$/i.test(name)) return "bool";
  if (/float|double|fp16|bf16|ieee128|ibm128/i.test(name)) return "float";
  if (/\bunsigned\b|^char(8|16|32)_t$|^sizetype$/.test(name)) return "unsigned";
  if (name === "char" || name === "wchar_t") {
    return (name === "char" ? UNSIGNED_CHAR : UNSIGNED_WCHAR).includes(architecture ?? "") ? "unsigned" : "signed";
  }
  return /\b(signed|short|int|long|__int128|_BitInt)\b/.test(name) ? "signed" : null;
}
