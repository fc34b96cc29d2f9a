import type { Cursor } from "../bytes/cursor.js";
import type { Region } from "../bytes/region.js";
import type { DraftSet } from "../drafts.js";
import type { SymbolMatcher } from "../exports/matcher.js";
import type { CoffFile } from "../object/coff.js";
import { CodeViewEntities } from "./entities.js";
import { Leaf } from "./leaves.js";
import { readLocations, readSymbols, type Symbols } from "./symbols.js";
import { TypeDrafter } from "./type-drafter.js";
import { FIRST_INDEX, TypeRecords } from "./type-records.js";

const CV_SIGNATURE_C13 = 4;
const DEBUG_S_SYMBOLS = 0xf1;

/** The other file that an object's types are in: a PDB (`/Zi`), or in part a precompiled header's object (`/Yu`). */
export type ExternalTypeSource =
  { kind: "pdb"; path: string; guid: string } | { kind: "precompiled"; path: string; signature: number };

/** The CodeView sections of a COFF object. */
export class CodeViewObject {
  readonly elsewhere: ExternalTypeSource | null = null;
  private readonly records: TypeRecords;
  private precompiled: { count: number; recordSize: number } | null = null;

  private constructor(
    private readonly object: CoffFile,
    private readonly section: Region,
  ) {
    checkSignature(section);
    this.records = new TypeRecords(section, 4, section.size - 4);
    const leaf = this.records.leafAt(FIRST_INDEX);
    if (leaf !== Leaf.TypeServer && leaf !== Leaf.Precompiled) return;
    const { body } = this.records.at(FIRST_INDEX);
    if (leaf === Leaf.TypeServer) {
      this.elsewhere = { kind: "pdb", guid: body.take(16).toString("hex"), path: body.seek(22).string() };
    } else {
      this.precompiled = { count: body.seek(6).u32(), recordSize: body.bytes.length + 2 };
      this.elsewhere = { kind: "precompiled", signature: body.u32(), path: body.string() };
    }
  }

  static of(object: CoffFile): CodeViewObject | null {
    const [section] = [...object.separateSections(".debug$T"), ...object.separateSections(".debug$P")];
    return section ? new CodeViewObject(object, section) : null;
  }

  /** The number by which other objects identify this one as their precompiled header. */
  get precompiledSignature(): number | null {
    for (let index = this.records.end - 1; index >= FIRST_INDEX; index--) {
      if (this.records.leafAt(index) === Leaf.EndPrecompiled) return this.records.at(index).body.u32();
    }
    return null;
  }

  addTypes(set: DraftSet, header: CodeViewObject | null, matcher: SymbolMatcher | null): void {
    let { records } = this;
    if (this.precompiled && header) {
      const { count, recordSize } = this.precompiled;
      if (FIRST_INDEX + count > header.records.end)
        throw this.section.damaged(4, "the precompiled header has too few types");
      const start = 4 + recordSize;
      records = new TypeRecords(this.section, start, this.section.size - start, FIRST_INDEX + count, header.records);
    }
    const symbols: Symbols = { typedefs: [], producer: null };
    for (const run of this.symbolRuns()) readSymbols(run, symbols);
    set.producer ??= symbols.producer;
    const context = { locations: readLocations(records, null), typedefs: symbols.typedefs, unit: this.section.file };
    const drafter = new TypeDrafter(records, context, set);
    drafter.addAll();
    if (matcher === null) return;
    const entities = new CodeViewEntities(set.machine);
    for (const run of this.symbolRuns()) entities.read(run);
    entities.offerAll(matcher, drafter, records);
  }

  private *symbolRuns(): Generator<Cursor> {
    for (const section of this.object.separateSections(".debug$S")) {
      checkSignature(section);
      for (const cursor = section.cursor(true).seek(4); cursor.remaining >= 8; cursor.align(4)) {
        const kind = cursor.u32();
        const contents = cursor.split(cursor.u32());
        if (kind === DEBUG_S_SYMBOLS) yield contents;
      }
    }
  }
}

function checkSignature(section: Region): void {
  const signature = section.cursor(true, 0, 4).u32();
  if (signature !== CV_SIGNATURE_C13) throw section.unsupported(0, `CodeView version ${signature}`);
}
