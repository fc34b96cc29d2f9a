import type { Region } from "../bytes/region.js";
import { compressionOf } from "../compression/signatures.js";
import { COFF_MACHINES, CoffFile } from "./coff.js";
import { ElfFile } from "./elf.js";
import { MachOFile } from "./macho.js";
import type { ObjectFile } from "./object-file.js";
import { WasmFile } from "./wasm.js";

export type Format =
  | "elf"
  | "macho"
  | "universal"
  | "pe"
  | "coff"
  | "big-coff"
  | "wasm"
  | "archive"
  | "pdb"
  | "portable-pdb"
  | "bitcode"
  | "btf"
  | "compressed";

/** How many bytes `formatOf` looks at. */
const SIGNATURE_SIZE = 64;

const SIGNATURES: readonly (readonly [string, Format])[] = [
  ["\x7fELF", "elf"],
  ["\xce\xfa\xed\xfe", "macho"],
  ["\xcf\xfa\xed\xfe", "macho"],
  ["\xfe\xed\xfa\xce", "macho"],
  ["\xfe\xed\xfa\xcf", "macho"],
  ["\0asm", "wasm"],
  ["!<arch>\n", "archive"],
  ["!<thin>\n", "archive"],
  ["Microsoft C/C++ MSF 7.00\r\n", "pdb"],
  ["BSJB\x01\0", "portable-pdb"],
  ["BC\xc0\xde", "bitcode"],
  ["\xde\xc0\x17\x0b", "bitcode"],
  ["\x9f\xeb", "btf"],
  ["\xeb\x9f\x01", "btf"],
];

const BIG_OBJECT_CLASS = "c7a1bad1eebaa94baf20faf66aa4dcb8";
/** A Java class starts like a universal file. It has its version, 45 or more, where that has its count of slices. */
const FIRST_JAVA_VERSION = 45;

/** Tells which kind of binary starts with these bytes. Returns null for anything that is not a known binary. */
export function formatOf(start: Uint8Array): Format | null {
  const bytes = Buffer.from(start.subarray(0, SIGNATURE_SIZE));
  const text = bytes.toString("latin1");
  const signed = SIGNATURES.find(([signature]) => text.startsWith(signature));
  if (signed) return signed[1];
  if (compressionOf(bytes) !== null) return "compressed";
  if (bytes.length < 20) return null;
  if (bytes.readUInt32BE(0) >>> 1 === 0xcafebabe >>> 1) {
    return bytes.readUInt32BE(4) < FIRST_JAVA_VERSION ? "universal" : null;
  }
  if (text.startsWith("MZ") && text.includes("\0")) return "pe";
  if (text.startsWith("\0\0\xff\xff")) return bytes.toString("hex", 12, 28) === BIG_OBJECT_CLASS ? "big-coff" : null;
  return COFF_MACHINES.has(bytes.readUInt16LE(0)) && bytes.readUInt16LE(16) === 0 ? "coff" : null;
}

export function formatOfRegion(region: Region): Format | null {
  return formatOf(region.peek(0, SIGNATURE_SIZE));
}

/** Opens an object, library or executable. Returns null for anything else, such as an archive or a PDB. */
export function openObject(region: Region): ObjectFile | null {
  switch (formatOfRegion(region)) {
    case "elf":
      return new ElfFile(region);
    case "macho":
      return new MachOFile(region);
    case "pe":
      return new CoffFile(region, "image");
    case "coff":
      return new CoffFile(region, "object");
    case "big-coff":
      return new CoffFile(region, "big-object");
    case "wasm":
      return new WasmFile(region);
    default:
      return null;
  }
}
