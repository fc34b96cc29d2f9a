import type { Machine } from "../../layout/model.js";
import type { Cursor } from "../bytes/cursor.js";
import { Region } from "../bytes/region.js";
import { UnsupportedError } from "../errors.js";

/** How a binary names its separate debug file, and the ids that show whether a file is from the same build. */
export interface DebugLinks {
  /** The ELF build id or Mach-O UUID, in hexadecimal. */
  buildId?: string;
  debugLink?: { name: string; checksum: number | null };
  pdb?: { path: string; guid: string };
}

/** One ELF, Mach-O, COFF or wasm file. */
export interface ObjectFile {
  region: Region;
  machine: Machine;
  /** The number of bits in the byte that its debug info counts in (CHAR_BIT). It is given only where that is not 8 bits. */
  byteBits?: number;
  has(name: string): boolean;
  /**
   * Returns a section, decompressed and relocated. `name` is spelled as in ELF, whatever the container. Several
   * sections with that name are joined, as a linker would join them.
   */
  section(name: string): Region | null;
  links(): DebugLinks;
}

export function joinSections(parts: readonly Region[]): Region | null {
  const [first] = parts;
  if (first === undefined || parts.length === 1) return first ?? null;
  return Region.of(copySections(first, parts), first.file, first.label);
}

/** Copies the parts into one new buffer, which relocations may then write to. */
export function copySections(first: Region, parts: readonly Region[]): Buffer {
  const bytes = first.allocate(parts.reduce((total, part) => total + part.size, 0));
  let offset = 0;
  for (const part of parts) {
    const target = bytes.subarray(offset, offset + part.size);
    const read = part.read(0, part.size, target);
    if (!part.onDisk) target.set(read);
    offset += part.size;
  }
  return bytes;
}

/** Sections never overlap, so sizes that add up to more than the file are damage. They must not reach an allocation. */
export function checkTotalSize(file: Region, name: string, parts: readonly { size: number }[]): void {
  if (parts.reduce((total, part) => total + part.size, 0) <= file.size || parts.length < 2) return;
  throw file.damaged(0, `the sections named ${name} are larger than the file`);
}

/**
 * Returns the name of the section that a linker would put this one in. Where there are no section groups, as in COFF,
 * gcc gives each type unit a section with a name of its own.
 */
export function linkedName(name: string): string {
  if (name.startsWith(".gnu.linkonce.wi.")) return ".debug_info";
  if (name.startsWith(".gnu.linkonce.wt.")) return ".debug_types";
  return name.startsWith(".debug_") ? name.replace(/\$.*/, "") : name;
}

export function isDebugSection(name: string): boolean {
  return /\.z?debug_/.test(linkedName(name));
}

/** To skip a relocation that gives an offset into the debug info would leave a wrong name or type in its place. */
export function unknownRelocation(entries: Cursor, type: number): UnsupportedError {
  const { message } = entries.unsupported(`the relocation type ${type}`);
  return new UnsupportedError(`${message} Link the object, and inspect the result.`);
}

export function groupByName<Section extends { name: string }>(sections: readonly Section[]): Map<string, Section[]> {
  const groups = new Map<string, Section[]>();
  for (const section of sections) {
    const name = linkedName(section.name);
    const group = groups.get(name);
    if (group) group.push(section);
    else groups.set(name, [section]);
  }
  return groups;
}

/** Parses a `.gnu_debuglink` section: the debug file's name, and then its checksum. */
export function readDebugLink(section: Region | null, littleEndian: boolean): DebugLinks["debugLink"] {
  if (section === null) return undefined;
  const cursor = section.cursor(littleEndian);
  const name = cursor.string();
  cursor.align(4);
  return { name, checksum: cursor.u32() };
}
