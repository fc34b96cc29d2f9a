// The BPF Type Format, as Linux's Documentation/bpf/btf.rst defines it: a header, a type section, and a string section.
// A kernel has over 100,000 types, most of them functions. So the section is only indexed, and a type is decoded on first use.

import type { Cursor } from "../bytes/cursor.js";
import type { Region } from "../bytes/region.js";

export enum Kind {
  Integer = 1,
  Pointer,
  Array,
  Struct,
  Union,
  Enum,
  Forward,
  Typedef,
  Volatile,
  Const,
  Restrict,
  Function,
  Prototype,
  Variable,
  DataSection,
  Float,
  DeclarationTag,
  TypeTag,
  Enum64,
}

/** By kind: the bytes that follow the common part once, and the bytes of each member, enumerator or parameter. */
const TRAILER_BYTES = bytesByKind({
  [Kind.Integer]: 4,
  [Kind.Array]: 12,
  [Kind.Variable]: 4,
  [Kind.DeclarationTag]: 4,
});
const BYTES_PER_ITEM = bytesByKind({
  [Kind.Struct]: 12,
  [Kind.Union]: 12,
  [Kind.Enum]: 8,
  [Kind.Prototype]: 8,
  [Kind.DataSection]: 12,
  [Kind.Enum64]: 12,
});

function bytesByKind(sizes: Readonly<Partial<Record<Kind, number>>>): Uint8Array {
  return Uint8Array.from({ length: Kind.Enum64 + 1 }, (_, kind) => sizes[kind as Kind] ?? 0);
}

const MAGIC = 0xeb9f;
const HEADER_SIZE = 24;
/** Newer headers also locate a table with the sizes of every kind, so that a reader can skip those it does not know. */
const HEADER_SIZE_WITH_LAYOUT = 32;
const COMMON_SIZE = 12;

export interface BtfType {
  /** The file that defines it. In split BTF, that may be the base. */
  file: BtfFile;
  /** Its offset in its file's type section. */
  position: number;
  kind: Kind;
  nameOffset: number;
  /** The number of members, enumerators or parameters. A function has its linkage here. */
  count: number;
  /** Its meaning depends on the kind. */
  flag: boolean;
  /** A size in bytes or the id of another type, depending on the kind. */
  sizeOrType: number;
}

/** One blob of BTF. A kernel module's is *split*: its ids and string offsets continue from those of its base. */
export class BtfFile {
  readonly littleEndian: boolean;
  /** The length of the blob, after which a linked file may have another. */
  readonly size: number;
  /** The caller sets this for split BTF, before it asks for any type or string. */
  base: BtfFile | null = null;
  /** True for a base that has been cut down to what one module needs. Its named records and enums have only a size. */
  isDistilled = false;
  private readonly types: Cursor;
  private readonly strings: Cursor;
  /** The index, with an entry for each of the file's own types. */
  private readonly index: TypeIndex;
  private readonly decoded: (BtfType | undefined)[];

  constructor(readonly region: Region) {
    this.littleEndian = region.read(0, 1)[0] === (MAGIC & 0xff);
    const header = region.cursorUpTo(this.littleEndian, 0, HEADER_SIZE_WITH_LAYOUT);
    if (header.u16() !== MAGIC) throw header.damaged("no BTF starts here", 0);
    const version = header.u8();
    if (version !== 1) throw header.unsupported(`BTF version ${version}`, 2);
    const headerSize = header.seek(4).u32();
    if (headerSize < HEADER_SIZE) throw header.damaged(`the header has ${headerSize} bytes`, 4);
    const nextPart = () => region.cursor(this.littleEndian, headerSize + header.u32(), header.u32());
    this.types = nextPart();
    this.strings = nextPart();
    const layout = headerSize >= HEADER_SIZE_WITH_LAYOUT ? nextPart() : null;
    this.size = Math.max(...[this.types, this.strings, layout].map((part) => (part ? part.base + part.remaining : 0)));
    this.index = indexTypes(this.types, layout, this.strings.bytes.length);
    this.decoded = new Array(this.index.kinds.length);
  }

  /** Base BTF starts its strings with the empty one, and has all its names. Split BTF gets that one from its base. */
  get isSplit(): boolean {
    return this.strings.bytes[0] !== 0 || this.index.lacksMostNames;
  }

  /** The id of the first of its own types. The id 0 is `void`. */
  get firstId(): number {
    return 1 + (this.base?.decoded.length ?? 0);
  }

  get endId(): number {
    return this.firstId + this.decoded.length;
  }

  /** The offset by which types refer to the first of this file's own strings. */
  get firstStringOffset(): number {
    return this.base?.strings.bytes.length ?? 0;
  }

  /** Returns undefined for `void`, and for an id that is out of range. */
  type(id: number): BtfType | undefined {
    const { firstId } = this;
    return id < firstId ? this.base?.type(id) : this.ownType(id - firstId);
  }

  /** The ids of the file's own types of these kinds, in order. */
  idsOfKinds(...kinds: Kind[]): number[] {
    return this.idsWith(this.index.kinds, kinds);
  }

  /** The file's own types, or those of them that have one of `kinds`. */
  ownTypes(...kinds: Kind[]): BtfType[] {
    const { firstId } = this;
    const ids = kinds.length > 0 ? this.idsOfKinds(...kinds) : Array.from(this.decoded, (_, index) => firstId + index);
    return ids.flatMap((id) => this.type(id) ?? []);
  }

  /** The ids of the types that have this name, in the base too. No other name is decoded. */
  idsNamed(name: string): number[] {
    return [...(this.base?.idsNamed(name) ?? []), ...this.idsWith(this.index.nameOffsets, this.offsetsOfString(name))];
  }

  private idsWith(column: Uint8Array | Uint32Array, values: readonly number[]): number[] {
    const { firstId } = this;
    const ids: number[] = [];
    for (const value of values) {
      for (let at = column.indexOf(value); at >= 0; at = column.indexOf(value, at + 1)) ids.push(firstId + at);
    }
    return values.length > 1 ? Array.from(Int32Array.from(ids).sort()) : ids;
  }

  /** A string may be stored more than once, and a name may start in the middle of a longer one. */
  private offsetsOfString(text: string): number[] {
    const offsets = this.base?.offsetsOfString(text) ?? [];
    const { bytes } = this.strings;
    const wanted = Buffer.from(`${text}\0`);
    for (let at = bytes.indexOf(wanted); at >= 0; at = bytes.indexOf(wanted, at + 1)) {
      offsets.push(this.firstStringOffset + at);
    }
    return offsets;
  }

  string(offset: number): string {
    const { base, firstStringOffset } = this;
    return base && offset < firstStringOffset
      ? base.string(offset)
      : this.strings.seek(offset - firstStringOffset).string();
  }

  startsString(offset: number): boolean {
    const own = offset - this.firstStringOffset;
    if (own < 0) return this.base?.startsString(offset) ?? false;
    return own < this.strings.bytes.length && (own === 0 || this.strings.bytes[own - 1] === 0);
  }

  /** Returns a cursor at what follows the common part of one of its own types. It is valid until the next call. */
  details({ position }: BtfType): Cursor {
    return this.types.seek(position + COMMON_SIZE);
  }

  damaged({ position }: BtfType, problem: string): Error {
    return this.types.damaged(problem, position);
  }

  private ownType(index: number): BtfType | undefined {
    const known = this.decoded[index];
    if (known !== undefined || index >= this.decoded.length) return known;
    const { view, littleEndian } = this.types;
    const position = this.index.positions[index] ?? 0;
    const info = view.getUint32(position + 4, littleEndian);
    const type: BtfType = {
      file: this,
      position,
      kind: (info >>> 24) & 0x7f,
      nameOffset: view.getUint32(position, littleEndian),
      count: info & 0xffffff,
      flag: info >>> 31 === 1,
      sizeOrType: view.getUint32(position + 8, littleEndian),
    };
    this.decoded[index] = type;
    return type;
  }
}

interface TypeIndex {
  positions: Uint32Array;
  kinds: Uint8Array;
  nameOffsets: Uint32Array;
  /** Whether most names lie beyond the file's own strings. */
  lacksMostNames: boolean;
}

function indexTypes(types: Cursor, layout: Cursor | null, stringBytes: number): TypeIndex {
  const { view, littleEndian } = types;
  const end = types.bytes.length;
  const capacity = Math.floor(end / COMMON_SIZE);
  const positions = new Uint32Array(capacity);
  const kinds = new Uint8Array(capacity);
  const nameOffsets = new Uint32Array(capacity);
  let count = 0;
  let balance = 0;
  let position = 0;
  while (position + COMMON_SIZE <= end) {
    const nameOffset = view.getUint32(position, littleEndian);
    const info = view.getInt32(position + 4, littleEndian);
    const kind = (info >> 24) & 0x7f;
    const items = info & 0xffffff;
    positions[count] = position;
    kinds[count] = kind;
    nameOffsets[count++] = nameOffset;
    if (nameOffset > 0) balance += nameOffset < stringBytes ? 1 : -1;
    if (kind === 0 || kind > Kind.Enum64)
      position += COMMON_SIZE + bytesOfUnknownKind(types, position, layout, kind, items);
    else position += COMMON_SIZE + (TRAILER_BYTES[kind] ?? 0) + items * (BYTES_PER_ITEM[kind] ?? 0);
  }
  if (position !== end)
    throw types.damaged("the data ends within a type", position > end ? positions[count - 1] : position);
  return {
    positions,
    kinds: kinds.subarray(0, count),
    nameOffsets: nameOffsets.subarray(0, count),
    lacksMostNames: balance < 0,
  };
}

function bytesOfUnknownKind(
  types: Cursor,
  position: number,
  layout: Cursor | null,
  kind: number,
  items: number,
): number {
  if (kind === 0) throw types.damaged("a type has no kind", position);
  if (!layout || layout.bytes.length < 4 * (kind + 1)) throw types.unsupported(`BTF's kind ${kind}`, position);
  return layout.seek(4 * kind).u8() + items * layout.u8();
}

/** Reads a raw file or a `.BTF` section. A linker that does not know BTF puts its objects' blobs one after another. */
export function readBtfFiles(region: Region): BtfFile[] {
  const loaded = region.loaded();
  const bytes = loaded.read();
  const files: BtfFile[] = [];
  for (let offset = 0; offset < bytes.length; ) {
    const file = new BtfFile(loaded.slice(region.label, offset, bytes.length - offset));
    files.push(file);
    offset += file.size;
    while (bytes[offset] === 0) offset++;
  }
  return files;
}
