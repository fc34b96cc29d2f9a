import type { Cursor } from "../bytes/cursor.js";
import type { Region } from "../bytes/region.js";
import { isUnreadable, type Unreadable } from "../errors.js";
import { UnitType } from "./constants.js";
import { readInitialLength, type Sizes } from "./forms.js";

const MAX_HEADER_BYTES = 40;
const SHORTEST_LENGTH = 7;
const MAX_PADDING_BYTES = 4096;
const FIRST_VENDOR_TYPE = 0x80;
const MAX_UNIT_BYTES = 2 ** 31 - 1;

export interface UnitHeader extends Sizes {
  section: Region;
  offset: number;
  /** The size includes the header. */
  size: number;
  headerSize: number;
  abbreviationOffset: number;
  /** A type unit's signature, or the id that ties a DWARF 5 skeleton to its split unit. */
  id: bigint | null;
  /** The offset of a type unit's type. It is null in any other unit. */
  typeOffset: number | null;
}

/**
 * `typesSection` is for DWARF 4's `.debug_types`, whose headers do not say that they start type units. A unit that
 * cannot be read is reported to `skip`, and the search goes on after it if its length can be trusted.
 */
export function readUnitHeaders(
  section: Region,
  littleEndian: boolean,
  typesSection: boolean,
  skip: (reason: Unreadable, restIsLost: boolean) => void,
): UnitHeader[] {
  const headers: UnitHeader[] = [];
  for (let offset = 0; offset < section.size; ) {
    const cursor = section.cursorUpTo(littleEndian, offset, MAX_HEADER_BYTES);
    let end: number | null = null;
    try {
      const { length, offsetSize } = readInitialLength(cursor);
      const size = cursor.position + length;
      if (offset + size > section.size) throw section.damaged(offset, `a unit of ${size} bytes runs past the end`);
      if (length >= SHORTEST_LENGTH) end = offset + size;
      const header = readHeader(cursor, { section, offset, size, offsetSize }, typesSection);
      // Older dsymutil ends the section with a unit that has no entries.
      const startsWithEntry = header.headerSize < size && Boolean(cursor.bytes[header.headerSize]);
      if (startsWithEntry || !isBlank(section, offset + header.headerSize, offset + size)) headers.push(header);
      offset += size;
    } catch (error) {
      if (!isUnreadable(error)) throw error;
      const afterPadding = endOfPadding(section, offset);
      if (afterPadding === offset) skip(error, end === null);
      offset = afterPadding > offset ? afterPadding : (end ?? section.size);
    }
  }
  return headers;
}

type Extent = Pick<UnitHeader, "section" | "offset" | "size" | "offsetSize">;

/** The cursor is after the unit's length. */
function readHeader(cursor: Cursor, extent: Extent, typesSection: boolean): UnitHeader {
  const { section, offset, size, offsetSize } = extent;
  if (size > MAX_UNIT_BYTES) throw section.unsupported(offset, "a single unit above 2 GB");
  const version = cursor.u16();
  if (version < 2 || version > 6) throw section.damaged(offset, "no DWARF unit starts here");
  if (version > 5) throw section.unsupported(offset, `DWARF version ${version}`);
  const type = version === 5 ? cursor.u8() : typesSection ? UnitType.Type : UnitType.Compile;
  if (type >= FIRST_VENDOR_TYPE) throw section.unsupported(offset, `the vendor's unit type ${type}`);
  if (!(type in UnitType)) throw section.damaged(offset, `a unit has the unknown type ${type}`);
  let addressSize = version === 5 ? cursor.u8() : 0;
  const abbreviationOffset = cursor.unsigned(offsetSize);
  if (version < 5) addressSize = cursor.u8();
  if (addressSize < 1 || addressSize > 8) throw section.damaged(offset, `an address has ${addressSize} bytes`);
  const holdsType = type === UnitType.Type || type === UnitType.SplitType;
  const id = holdsType || type === UnitType.Skeleton || type === UnitType.SplitCompile ? cursor.bigUnsigned(8) : null;
  const typeOffset = holdsType ? cursor.unsigned(offsetSize) : null;
  const headerSize = cursor.position;
  if (headerSize > size) throw section.damaged(offset, "no DWARF unit starts here");
  return { section, offset, size, headerSize, version, addressSize, offsetSize, abbreviationOffset, id, typeOffset };
}

function isBlank(section: Region, start: number, end: number): boolean {
  return end - start <= MAX_PADDING_BYTES && section.read(start, end - start).every((byte) => byte === 0);
}

/**
 * Assemblers and linkers may pad with zeros after a unit, up to a multiple of 4 bytes or to the end of the section.
 * Returns `offset` when there is no such padding.
 */
function endOfPadding(section: Region, offset: number): number {
  const bytes = section.peek(offset, MAX_PADDING_BYTES);
  const zeros = bytes.findIndex((byte) => byte !== 0);
  if (zeros < 0) return offset + bytes.length === section.size ? section.size : offset;
  // A unit's own length may start with zeros.
  return Math.max(offset, offset + zeros - ((offset + zeros) % 4));
}
