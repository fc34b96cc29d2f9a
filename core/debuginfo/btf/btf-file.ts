// The BPF Type Format, as Linux's Documentation/bpf/btf.rst defines it: a header, a row of types, and their strings.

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

/** For each kind that has them: the bytes that follow the common part once, and the bytes of each item. */
const EXTRA_SIZES: Readonly<Record<number, readonly [once: number, perItem: number]>> = {
  [Kind.Integer]: [4, 0],
  [Kind.Array]: [12, 0],
  [Kind.Struct]: [0, 12],
  [Kind.Union]: [0, 12],
  [Kind.Enum]: [0, 8],
  [Kind.Prototype]: [0, 8],
  [Kind.Variable]: [4, 0],
  [Kind.DataSection]: [0, 12],
  [Kind.DeclarationTag]: [4, 0],
  [Kind.Enum64]: [0, 12],
};

const MAGIC = 0xeb9f;
const HEADER_SIZE = 24;
/** Newer headers also locate a table with the sizes of every kind, so that a reader can skip those it does not know. */
const HEADER_SIZE_WITH_LAYOUT = 32;
const COMMON_SIZE = 12;

export interface BtfType {
  /** The file that defines it. In split BTF, that may be the base. */
  file: BtfFile;
  /** Where it starts in its file's row of types. */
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

/** One blob of BTF. A kernel module's is *split*: its ids and string offsets go on where those of its base end. */
export class BtfFile {
  readonly littleEndian: boolean;
  /** The length of the blob, after which a linked file may have another. */
  readonly size: number;
  readonly ownTypes: BtfType[] = [];
  /** The caller sets this for split BTF, before it asks for any type or string. */
  base: BtfFile | null = null;
  /** True for a base that has been cut down to what one module needs. Its named records and enums have only a size. */
  isDistilled = false;
  private readonly types: Cursor;
  private readonly strings: Cursor;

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
    while (this.types.remaining > 0) this.ownTypes.push(this.readType(layout));
  }

  /** Whole BTF starts its strings with the empty one, and has all its names. Split BTF gets that one from its base. */
  get isSplit(): boolean {
    const { bytes } = this.strings;
    if (bytes[0] !== 0) return true;
    const named = this.ownTypes.filter(({ nameOffset }) => nameOffset > 0);
    return 2 * named.filter(({ nameOffset }) => nameOffset >= bytes.length).length > named.length;
  }

  /** The id of the first of `ownTypes`. The id 0 is `void`. */
  get firstId(): number {
    return 1 + (this.base?.ownTypes.length ?? 0);
  }

  get endId(): number {
    return this.firstId + this.ownTypes.length;
  }

  /** The offset by which types refer to the first of this file's own strings. */
  get firstStringOffset(): number {
    return this.base?.strings.bytes.length ?? 0;
  }

  /** Returns undefined for `void`, and for an id that is out of range. */
  type(id: number): BtfType | undefined {
    const { firstId } = this;
    return id < firstId ? this.base?.type(id) : this.ownTypes[id - firstId];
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

  /** Returns a cursor at what follows the common part of one of `ownTypes`. It is good until the next call. */
  details({ position }: BtfType): Cursor {
    return this.types.seek(position + COMMON_SIZE);
  }

  damaged({ position }: BtfType, problem: string): Error {
    return this.types.damaged(problem, position);
  }

  private readType(layout: Cursor | null): BtfType {
    const { types } = this;
    const { position } = types;
    const nameOffset = types.u32();
    const info = types.u32();
    const sizeOrType = types.u32();
    const kind = (info >>> 24) & 0x7f;
    const count = info & 0xffffff;
    let sizes = EXTRA_SIZES[kind];
    if (kind === 0) throw types.damaged("a type has no kind", position);
    if (kind > Kind.Enum64) {
      if (!layout || layout.bytes.length < 4 * (kind + 1)) throw types.unsupported(`BTF's kind ${kind}`, position);
      sizes = [layout.seek(4 * kind).u8(), layout.u8()];
    }
    if (sizes) types.skip(sizes[0] + count * sizes[1]);
    return { file: this, position, kind, nameOffset, count, flag: info >>> 31 === 1, sizeOrType };
  }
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
