import type { Cursor } from "../bytes/cursor.js";
import type { Region } from "../bytes/region.js";
import { hex } from "../errors.js";
import { Leaf, readBits } from "./leaves.js";

/** Smaller type indexes are the built-in types. */
export const FIRST_INDEX = 0x1000;

export interface TypeRecord {
  leaf: number;
  /** The cursor is just after the leaf kind. */
  body: Cursor;
}

/** The records of a type stream, an id stream or `.debug$T`, by index. */
export class TypeRecords {
  private readonly offsets: number[] = [];
  private readonly cursor: Cursor;

  constructor(
    section: Region,
    start: number,
    length: number,
    readonly first = FIRST_INDEX,
    /** The records of a precompiled header, which take the indexes below `first`. */
    private readonly earlier: TypeRecords | null = null,
  ) {
    this.cursor = section.cursor(true, start, length);
    for (const { cursor } = this; cursor.remaining > 0; ) {
      this.offsets.push(cursor.position);
      const size = cursor.u16();
      if (size < 2) throw cursor.damaged("a type record is empty");
      cursor.skip(size);
    }
  }

  /** A PDB's type stream or id stream. */
  static ofStream(stream: Region): TypeRecords {
    const header = stream.cursor(true, 0, 20).seek(4);
    const [headerSize, first, end, length] = [header.u32(), header.u32(), header.u32(), header.u32()];
    if (first !== FIRST_INDEX) throw header.damaged(`the first type has the index ${hex(first)}`, 8);
    const records = new TypeRecords(stream, headerSize, length);
    if (records.end !== end) throw header.damaged(`there are ${records.end - first} records, not ${end - first}`, 12);
    return records;
  }

  get end(): number {
    return this.first + this.offsets.length;
  }

  leafAt(index: number): number {
    if (index < this.first) return this.earlier?.leafAt(index) ?? 0;
    const offset = this.offsets[index - this.first];
    return offset === undefined ? 0 : this.cursor.view.getUint16(offset + 2, true);
  }

  /** `from` is the record that refers to it, for the error. */
  at(index: number, from: Cursor = this.cursor): TypeRecord {
    if (index < this.first && this.earlier) return this.earlier.at(index, from);
    const offset = this.offsets[index - this.first];
    if (offset === undefined) throw from.damaged(`there is no type ${hex(index)}`);
    const body = this.cursor.split(this.cursor.seek(offset).u16());
    return { leaf: body.u16(), body };
  }
}

export interface TagRecord {
  kind: "struct" | "class" | "union" | "enum";
  name: string;
  /** The decorated name, which distinguishes types that have one name in different scopes. */
  uniqueName: string | null;
  forward: boolean;
  scoped: boolean;
  /** False for a class whose constructors and destructor are all trivial. */
  hasConstructors: boolean;
  fieldList: number;
  sizeBits: number | null;
  /** An enum's integer type. */
  underlying: number;
}

export const TAG_KINDS: Readonly<Record<number, TagRecord["kind"]>> = {
  [Leaf.Class]: "class",
  [Leaf.Structure]: "struct",
  [Leaf.Union]: "union",
  [Leaf.Enum]: "enum",
  [Leaf.Interface]: "class",
  [Leaf.Class2]: "class",
  [Leaf.Structure2]: "struct",
  [Leaf.Union2]: "union",
  [Leaf.Interface2]: "class",
};

const HAS_CONSTRUCTORS = 0x2;
const FORWARD_REFERENCE = 0x80;
const SCOPED = 0x100;
const HAS_UNIQUE_NAME = 0x200;

export function readTagRecord({ leaf, body }: TypeRecord, kind: TagRecord["kind"]): TagRecord {
  // The newer leaves have 32 bits of properties, and the count of members after the type indexes.
  const newer = leaf >= Leaf.Class2;
  const properties = newer ? body.u32() : body.u32() >>> 16;
  const underlying = kind === "enum" ? body.u32() : 0;
  const fieldList = body.u32();
  if (kind === "struct" || kind === "class") body.skip(8);
  if (newer) readBits(body);
  const sizeBits = kind === "enum" ? null : readBits(body);
  const name = body.string();
  const uniqueName = properties & HAS_UNIQUE_NAME && body.remaining > 0 ? body.string() : null;
  const [forward, scoped] = [(properties & FORWARD_REFERENCE) !== 0, (properties & SCOPED) !== 0];
  const hasConstructors = (properties & HAS_CONSTRUCTORS) !== 0;
  return { kind, name, uniqueName, forward, scoped, hasConstructors, fieldList, sizeBits, underlying };
}
