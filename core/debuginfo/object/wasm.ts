import type { Machine } from "../../layout/model.js";
import type { Region } from "../bytes/region.js";
import { type DebugLinks, groupByName, joinSections, type ObjectFile } from "./object-file.js";

const CUSTOM_SECTION = 0;
const MAX_USEFUL_NAME_LENGTH = 64;

/** An object's relocated fields already hold their offsets within that object, so no relocation is needed. */
export class WasmFile implements ObjectFile {
  // Only the address size of the debug info tells wasm32 from wasm64.
  readonly machine: Machine = { container: "wasm", architecture: "wasm", byteOrder: "little", pointerBits: null };
  private readonly byName: Map<string, { contents: Region }[]>;

  constructor(readonly region: Region) {
    const version = region.slice("the wasm header", 0, 8).cursor(true).seek(4).u32();
    if (version !== 1) throw region.unsupported(4, `wasm version ${version}`);
    const sections: { name: string; contents: Region }[] = [];
    for (let offset = 8; offset < region.size; ) {
      const header = region.cursorUpTo(true, offset, 16 + MAX_USEFUL_NAME_LENGTH);
      const id = header.u8();
      const size = header.uleb();
      const end = offset + header.position + size;
      if (end > region.size) throw region.damaged(offset, `a section of ${size} bytes runs past the end`);
      const nameSize = id === CUSTOM_SECTION ? header.uleb() : 0;
      if (nameSize > 0 && nameSize <= MAX_USEFUL_NAME_LENGTH) {
        const name = header.paddedString(nameSize);
        const start = offset + header.position;
        sections.push({ name, contents: region.slice(name, start, end - start) });
      }
      offset = end;
    }
    this.byName = groupByName(sections);
  }

  has(name: string): boolean {
    return this.byName.has(name);
  }

  section(name: string): Region | null {
    return joinSections((this.byName.get(name) ?? []).map(({ contents }) => contents));
  }

  links(): DebugLinks {
    const link = this.section("external_debug_info")?.cursor(true);
    return link ? { debugLink: { name: link.paddedString(link.uleb()), checksum: null } } : {};
  }
}
