import type { Architecture, Machine } from "../../layout/model.js";
import type { Cursor } from "../bytes/cursor.js";
import type { Region } from "../bytes/region.js";
import { decompressGnuSection } from "./compression.js";
import type { DebugLinks, ObjectFile } from "./object-file.js";

const MH_OBJECT = 1;
const LC_SEGMENT = 0x1;
const LC_SEGMENT_64 = 0x19;
const LC_UUID = 0x1b;
const LC_REEXPORT_DYLIB = 0x8000001f;
const NAME_SIZE = 16;
const FAT_MAGIC_64 = 0xcafebabf;

const ARCHITECTURES: Readonly<Record<number, Architecture>> = {
  7: "x86",
  12: "arm",
  18: "powerpc",
  16777223: "x86_64",
  16777228: "aarch64",
  16777234: "powerpc64",
  // arm64_32
  33554444: "aarch64",
};

/** Offsets between Mach-O debug sections are final even in an object, so no relocation is needed. */
export class MachOFile implements ObjectFile {
  readonly machine: Machine;
  private readonly sections = new Map<string, { offset: number; size: number }>();
  /** In the order in which symbols count them, from 1. */
  readonly sectionHeaders: { segment: string; flags: number; address: number; size: number }[] = [];
  /** The install names of the libraries whose exports this one offers as its own. */
  readonly reexports: string[] = [];
  /** The address of the Mach-O header, from which the export trie counts. */
  baseAddress = 0;
  /** The first load command of each kind, after its kind and size. */
  readonly commands = new Map<number, Cursor>();
  readonly isObject: boolean;
  private uuid: string | undefined;

  constructor(readonly region: Region) {
    const littleEndian = region.read(0, 1)[0] !== 0xfe;
    const header = region.slice("the Mach-O header", 0, 28).cursor(littleEndian);
    const wordSize = header.u32() === 0xfeedfacf ? 8 : 4;
    this.machine = {
      container: "macho",
      architecture: ARCHITECTURES[header.u32()] ?? null,
      byteOrder: littleEndian ? "little" : "big",
      pointerBits: wordSize * 8,
    };
    this.isObject = header.seek(12).u32() === MH_OBJECT;
    const count = header.u32();
    const commands = region.slice("the load commands", 24 + wordSize, header.u32()).cursor(littleEndian);
    for (let index = 0; index < count; index++) {
      const kind = commands.u32();
      const command = commands.split(commands.u32() - 8);
      if (!this.commands.has(kind)) this.commands.set(kind, command);
      if (kind === LC_UUID) this.uuid = command.take(16).toString("hex");
      if (kind === LC_REEXPORT_DYLIB) this.reexports.push(command.seek(command.u32() - 8).string());
      if (kind === LC_SEGMENT || kind === LC_SEGMENT_64) this.readSegment(command, wordSize);
    }
  }

  has(name: string): boolean {
    return this.sections.has(storedName(name, "__")) || this.sections.has(storedName(name, "__z"));
  }

  section(name: string): Region | null {
    const plain = this.contents(storedName(name, "__"));
    const compressed = plain ? null : this.contents(storedName(name, "__z"));
    return compressed ? decompressGnuSection(compressed) : plain;
  }

  links(): DebugLinks {
    return { buildId: this.uuid };
  }

  private contents(name: string): Region | null {
    const found = this.sections.get(name);
    return found ? this.region.slice(name, found.offset, found.size) : null;
  }

  private readSegment(command: Cursor, wordSize: number): void {
    if (command.paddedString(NAME_SIZE) === "__TEXT") this.baseAddress = command.unsigned(wordSize);
    const count = command.seek(NAME_SIZE + 4 * wordSize + 8).u32();
    command.skip(4);
    for (let index = 0; index < count; index++) {
      const section = command.split(wordSize === 8 ? 80 : 68);
      const name = section.paddedString(NAME_SIZE);
      const segment = section.paddedString(NAME_SIZE);
      const [address, size, offset] = [section.unsigned(wordSize), section.unsigned(wordSize), section.u32()];
      if (size > 0) this.sections.set(name, { size, offset });
      section.skip(12);
      this.sectionHeaders.push({ segment, flags: section.u32(), address, size });
    }
  }
}

function storedName(elfName: string, prefix: string): string {
  return (prefix + elfName.slice(1)).slice(0, NAME_SIZE);
}

/** Lists the slices of a universal file, each of which is a whole file for one machine. */
export function universalSlices(region: Region): Region[] {
  const header = region.cursor(false, 0, 8);
  const wordSize = header.u32() === FAT_MAGIC_64 ? 8 : 4;
  const count = header.u32();
  const entrySize = wordSize === 8 ? 32 : 20;
  const table = region.slice("the universal header", 8, count * entrySize).cursor(false);
  return Array.from({ length: count }, (_, index) => {
    const offset = table.seek(index * entrySize + 8).unsigned(wordSize);
    if (offset < 8) throw table.damaged("a slice overlaps the header");
    return region.slice(`slice ${index + 1}`, offset, table.unsigned(wordSize));
  });
}
