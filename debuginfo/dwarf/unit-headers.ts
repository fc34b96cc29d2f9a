import type { Region } from "../bytes/region.js";
import { UnitType } from "./constants.js";
import { readInitialLength, type Sizes } from "./forms.js";

const LONGEST_HEADER = 40;
const LARGEST_UNIT = 2 ** 31 - 1;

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

/** `typesSection` is for DWARF 4's `.debug_types`, whose headers do not say that they start type units. */
export function readUnitHeaders(section: Region, littleEndian: boolean, typesSection: boolean): UnitHeader[] {
  const headers: UnitHeader[] = [];
  for (let offset = 0; offset < section.size; ) {
    const cursor = section.cursorUpTo(littleEndian, offset, LONGEST_HEADER);
    const { length, offsetSize } = readInitialLength(cursor);
    const size = cursor.position + length;
    if (length === 0 && headers.length > 0 && isPadding(section, offset)) break;
    if (offset + size > section.size) throw section.damaged(offset, `a unit of ${size} bytes runs past the end`);
    if (size > LARGEST_UNIT) throw section.unsupported(offset, "a single unit above 2 GB");
    const version = cursor.u16();
    if (length < 7 || version < 2 || version > 6) throw section.damaged(offset, "no DWARF unit starts here");
    if (version > 5) throw section.unsupported(offset, `DWARF version ${version}`);
    const type = version === 5 ? cursor.u8() : typesSection ? UnitType.Type : UnitType.Compile;
    if (!(type in UnitType)) throw section.damaged(offset, `a unit has the unknown type ${type}`);
    let addressSize = version === 5 ? cursor.u8() : 0;
    const abbreviationOffset = cursor.unsigned(offsetSize);
    if (version < 5) addressSize = cursor.u8();
    if (addressSize < 1 || addressSize > 8) throw section.damaged(offset, `an address has ${addressSize} bytes`);
    const holdsType = type === UnitType.Type || type === UnitType.SplitType;
    const id = holdsType || type === UnitType.Skeleton || type === UnitType.SplitCompile ? cursor.bigUnsigned(8) : null;
    const typeOffset = holdsType ? cursor.unsigned(offsetSize) : null;
    const headerSize = cursor.position;
    headers.push({
      section,
      offset,
      size,
      headerSize,
      version,
      addressSize,
      offsetSize,
      abbreviationOffset,
      id,
      typeOffset,
    });
    offset += size;
  }
  return headers;
}

function isPadding(section: Region, offset: number): boolean {
  return section.size - offset <= 4096 && section.read(offset).every((byte) => byte === 0);
}
