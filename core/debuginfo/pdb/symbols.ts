import type { SourceLocation } from "../../layout/model.js";
import type { Cursor } from "../bytes/cursor.js";
import { Leaf } from "./leaves.js";
import type { TypeContext } from "./type-drafter.js";
import { FIRST_INDEX, type TypeRecords } from "./type-records.js";

const S_UDT = 0x1108;
const S_COMPILE3 = 0x113c;

/** What the symbol records say about types. */
export interface Symbols {
  typedefs: TypeContext["typedefs"][number][];
  producer: string | null;
}

/** Adds what a run of symbol records says about types. */
export function readSymbols(cursor: Cursor, symbols: Symbols): void {
  while (cursor.remaining >= 4) {
    const size = cursor.u16();
    const kind = cursor.u16();
    if (kind !== S_UDT && kind !== S_COMPILE3) {
      cursor.skip(size - 2);
      continue;
    }
    const record = cursor.split(size - 2);
    if (kind === S_UDT) symbols.typedefs.push({ type: record.u32(), name: record.string(), from: record });
    else symbols.producer ??= record.seek(22).string();
  }
}

/** Where each type is defined. A linked PDB keeps file names in `names`; a compiler keeps them as id records. */
export function readLocations(ids: TypeRecords, names: Cursor | null): Map<number, SourceLocation> {
  const locations = new Map<number, SourceLocation>();
  for (let index = FIRST_INDEX; index < ids.end; index++) {
    const leaf = ids.leafAt(index);
    if (leaf !== Leaf.SourceLine && leaf !== Leaf.ModuleSourceLine) continue;
    const { body } = ids.at(index);
    const [type, source, line] = [body.u32(), body.u32(), body.u32()];
    const file = leaf === Leaf.SourceLine ? stringId(ids, source) : names?.seek(source).string();
    if (file && !locations.has(type)) locations.set(type, { file, line: line || null, column: null });
  }
  return locations;
}

function stringId(ids: TypeRecords, index: number): string | null {
  if (ids.leafAt(index) !== Leaf.StringId) return null;
  const { body } = ids.at(index);
  // A long string is in pieces, and its last piece alone would be a wrong path.
  return body.u32() === 0 ? body.string() : null;
}
