import type { Machine } from "../../layout/model.js";
import type { Cursor } from "../bytes/cursor.js";
import type { Region } from "../bytes/region.js";
import type { DraftSet } from "../drafts.js";
import { SymbolMatcher } from "../exports/matcher.js";
import { COFF_MACHINES } from "../object/coff.js";
import { CodeViewEntities } from "./entities.js";
import { MultiStreamFile } from "./msf.js";
import { readLocations, readSymbols, type Symbols } from "./symbols.js";
import { TypeDrafter } from "./type-drafter.js";
import { TypeRecords } from "./type-records.js";

const INFO_STREAM = 1;
const TYPE_STREAM = 2;
const DEBUG_INFO_STREAM = 3;
const ID_STREAM = 4;
const DEBUG_INFO_HEADER_SIZE = 64;
const MODULE_HEADER_SIZE = 64;
const STRIPPED_FLAG = 2;
const NAMES_SIGNATURE = 0xeffeeffe;
const ID_STREAM_VERSION = 20040203;

/** A PDB file. Every stream but that of the types is optional, since a compiler's PDB lacks most of a linker's. */
export class PdbFile {
  readonly machine: Machine;
  /** The executable or objects that the PDB belongs to record the same GUID. */
  readonly guid: string | null;
  private readonly container: MultiStreamFile;
  private readonly info: Region | null;
  private readonly symbolStream: number | null;
  private readonly isStripped: boolean;

  constructor(readonly region: Region) {
    this.container = new MultiStreamFile(region);
    this.info = this.container.stream(INFO_STREAM, "the PDB info stream");
    this.guid = this.info?.read(12, 16).toString("hex") ?? null;
    const header = this.container.stream(DEBUG_INFO_STREAM, "the DBI stream", DEBUG_INFO_HEADER_SIZE)?.cursor(true);
    this.symbolStream = header?.seek(20).u16() ?? null;
    this.isStripped = ((header?.seek(56).u16() ?? 0) & STRIPPED_FLAG) !== 0;
    const { architecture = null, pointerBits = null } = COFF_MACHINES.get(header?.seek(58).u16() ?? 0) ?? {};
    this.machine = { container: "pdb", architecture, byteOrder: "little", pointerBits };
  }

  /** `matcher` holds the exports of the DLL that the PDB belongs to, when there is one. */
  addTypes(set: DraftSet, matcher: SymbolMatcher | null = null): void {
    const before = set.roots.length;
    this.draftTypes(set, matcher);
    const { file } = this.region;
    const hasTypes = set.roots.length > before;
    if (this.isStripped) {
      set.warnings.push(
        `${file} is a stripped PDB, with public symbols and ${hasTypes ? "only some" : "no"} types. Use the private PDB, which the linker writes with /DEBUG /PDB:, and not the one from /PDBSTRIPPED or a public symbol server.`,
      );
    } else if (!hasTypes) {
      set.warnings.push(
        `${file} describes no named types. Compile with /Zi or /Z7, and link with /DEBUG:FULL, not /DEBUG:FASTLINK. MSVC describes only the types that the code uses.`,
      );
    }
  }

  private draftTypes(set: DraftSet, matcher: SymbolMatcher | null): void {
    const types = this.container.stream(TYPE_STREAM, "the type stream");
    if (!types) return;
    const symbols: Symbols = { typedefs: [], producer: null };
    const symbolRecords =
      this.symbolStream === null ? null : this.container.stream(this.symbolStream, "the symbol stream");
    if (symbolRecords) readSymbols(symbolRecords.cursor(true), symbols);
    const ids = this.container.stream(ID_STREAM, "the id stream");
    // In a PDB from before 2012, stream 4 is something else.
    const hasIds = ids !== null && ids.size >= 20 && ids.cursor(true, 0, 4).u32() === ID_STREAM_VERSION;
    const idRecords = hasIds ? TypeRecords.ofStream(ids) : null;
    const locations = idRecords ? readLocations(idRecords, this.names()) : new Map();
    const drafter = new TypeDrafter(
      TypeRecords.ofStream(types),
      { locations, typedefs: symbols.typedefs, unit: null },
      set,
    );
    drafter.addAll();
    if (set.api === null) return;
    const entities = new CodeViewEntities(this.machine);
    if (symbolRecords) entities.read(symbolRecords.cursor(true));
    for (const records of this.moduleSymbols()) entities.read(records);
    entities.offerAll(matcher ?? new SymbolMatcher(set.api, entities.exportTable), drafter, idRecords);
  }

  /** The symbol records of each object that was linked. Functions are described only there. */
  private *moduleSymbols(): Generator<Cursor> {
    const stream = this.container.stream(DEBUG_INFO_STREAM, "the DBI stream")?.cursor(true);
    if (stream === undefined) return;
    const size = stream.seek(24).u32();
    const modules = stream.seek(DEBUG_INFO_HEADER_SIZE).split(size);
    for (; modules.remaining >= MODULE_HEADER_SIZE; modules.align(4)) {
      const header = modules.split(MODULE_HEADER_SIZE).seek(34);
      const [index, symbolBytes] = [header.u16(), header.u32()];
      // The names of the module and of its archive follow.
      modules.skipString();
      modules.skipString();
      const records = symbolBytes > 4 ? this.container.stream(index, "a module's symbols", symbolBytes) : null;
      if (records !== null) yield records.cursor(true).seek(4);
    }
  }

  /** The strings of the stream called `/names`, found through the info stream's hash table of named streams. */
  private names(): Cursor | null {
    if (!this.info || this.info.size <= 28) return null;
    const table = this.info.cursor(true).seek(28);
    const streamNames = table.split(table.u32());
    const count = table.u32();
    table.skip(4);
    // Two bit sets follow, which mark the buckets that are in use and those that were deleted.
    table.skip(table.u32() * 4);
    table.skip(table.u32() * 4);
    for (let index = 0; index < count; index++) {
      const [name, number] = [streamNames.seek(table.u32()).string(), table.u32()];
      const stream = name === "/names" ? this.container.stream(number, "the stream /names")?.cursor(true) : null;
      if (stream?.u32() === NAMES_SIGNATURE) return stream.split(stream.seek(8).u32());
    }
    return null;
  }
}
