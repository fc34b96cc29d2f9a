// Where a function or a variable is in a linked file.

import type { Cursor } from "../bytes/cursor.js";
import { Attribute, Form } from "./constants.js";
import type { Entry } from "./entry.js";
import { readNumber } from "./forms.js";
import type { Unit } from "./unit.js";

const DW_OP_ADDR = 0x03;
const DW_OP_CONST4U = 0x0c;
const DW_OP_CONST8U = 0x0e;
const DW_OP_FORM_TLS_ADDRESS = 0x9b;
const DW_OP_ADDRX = 0xa1;
const DW_OP_CONSTX = 0xa2;
const DW_OP_GNU_PUSH_TLS_ADDRESS = 0xe0;
const DW_OP_GNU_ADDR_INDEX = 0xfb;
const DW_OP_GNU_CONST_INDEX = 0xfc;

const DW_RLE_BASE_ADDRESSX = 1;
const DW_RLE_STARTX_ENDX = 2;
const DW_RLE_STARTX_LENGTH = 3;
const DW_RLE_OFFSET_PAIR = 4;
const DW_RLE_BASE_ADDRESS = 5;
const DW_RLE_START_END = 6;
const DW_RLE_START_LENGTH = 7;

/** A base address, and then one range, take no more than this. */
const FIRST_RANGE_BYTES = 64;

export class Addresses {
  constructor(private readonly unit: Unit) {}

  /** Returns null for a function that has no code of its own, or whose code the linker dropped. */
  ofFunction(entry: Entry): number | null {
    return (this.stated(entry, Attribute.LowPc) ?? this.firstRange(entry)) || null;
  }

  /** The address is null for a variable whose location is not a constant address. */
  ofVariable(entry: Entry): { address: number | null; threadLocal: boolean } {
    const expression = entry.block(Attribute.Location);
    const address = expression?.remaining ? this.operand(expression) : null;
    if (expression === null || address === null) return { address: null, threadLocal: false };
    if (expression.remaining === 0) return { address: address || null, threadLocal: false };
    const next = expression.u8();
    const threadLocal = next === DW_OP_FORM_TLS_ADDRESS || next === DW_OP_GNU_PUSH_TLS_ADDRESS;
    return { address: threadLocal ? address : null, threadLocal };
  }

  private operand(expression: Cursor): number | null {
    switch (expression.u8()) {
      case DW_OP_ADDR:
        return expression.unsigned(this.unit.header.addressSize);
      case DW_OP_CONST4U:
        return expression.u32();
      case DW_OP_CONST8U:
        return expression.u64();
      case DW_OP_ADDRX:
      case DW_OP_CONSTX:
      case DW_OP_GNU_ADDR_INDEX:
      case DW_OP_GNU_CONST_INDEX:
        return this.indexed(expression.uleb()) ?? 0;
      default:
        return null;
    }
  }

  private stated(entry: Entry, attribute: Attribute): number | null {
    const found = entry.reference(attribute);
    if (found === null) return null;
    const { header } = entry.unit;
    const cursor = entry.unit.cursor.seek(found.position);
    if (found.form === Form.LlvmAddrxOffset) {
      const [index, offset] = [cursor.uleb(), cursor.u32()];
      return (this.indexed(index) ?? -offset) + offset;
    }
    const value = readNumber(cursor, found.form, header);
    return found.form === Form.Addr ? value : this.indexed(value);
  }

  /** A split unit's addresses are in the main file. */
  private indexed(index: number): number | null {
    const { file, root, header } = this.unit.skeleton ?? this.unit;
    const base = root.number(Attribute.AddressBase) ?? root.number(Attribute.GnuAddressBase);
    const table = base === null ? null : file.section(".debug_addr");
    if (base === null || table === null) return null;
    const size = header.addressSize;
    return table.cursor(file.littleEndian, base + index * size, size).unsigned(size);
  }

  /** A function that is split into a hot and a cold part has ranges. Compilers list the part with its entry first. */
  private firstRange(entry: Entry): number | null {
    const list = this.rangeList(entry);
    if (list === null) return null;
    const { addressSize, version } = this.unit.header;
    const main = this.unit.skeleton ?? this.unit;
    let base = this.stated(main.root, Attribute.LowPc) ?? 0;
    if (version < 5) {
      const start = list.bigUnsigned(addressSize);
      const setsBase = BigInt.asIntN(addressSize * 8, start) === -1n;
      return setsBase ? list.unsigned(addressSize) + list.unsigned(addressSize) : base + Number(start);
    }
    let kind = list.u8();
    if (kind === DW_RLE_BASE_ADDRESS || kind === DW_RLE_BASE_ADDRESSX) {
      base = kind === DW_RLE_BASE_ADDRESS ? list.unsigned(addressSize) : (this.indexed(list.uleb()) ?? 0);
      kind = list.u8();
    }
    if (kind === DW_RLE_OFFSET_PAIR) return base + list.uleb();
    if (kind === DW_RLE_STARTX_ENDX || kind === DW_RLE_STARTX_LENGTH) return this.indexed(list.uleb());
    return kind === DW_RLE_START_END || kind === DW_RLE_START_LENGTH ? list.unsigned(addressSize) : null;
  }

  private rangeList(entry: Entry): Cursor | null {
    const found = entry.reference(Attribute.Ranges);
    if (found === null) return null;
    const { header, cursor, file, root, skeleton } = this.unit;
    // In a DWARF package, only the index gives the offset of each unit's range lists.
    if (header.version >= 5 && file.split && file.object.has(".debug_cu_index")) return null;
    const section =
      header.version >= 5 ? file.section(".debug_rnglists") : (skeleton?.file ?? file).section(".debug_ranges");
    if (section === null) return null;
    let offset = readNumber(cursor.seek(found.position), found.form, header);
    if (found.form === Form.Rnglistx) {
      const { offsetSize } = header;
      const tableHeaderSize = offsetSize === 8 ? 20 : 12;
      const base = root.number(Attribute.RangeListsBase) ?? tableHeaderSize;
      offset = base + section.cursor(file.littleEndian, base + offset * offsetSize, offsetSize).unsigned(offsetSize);
    } else if (header.version < 5) offset += skeleton?.root.number(Attribute.GnuRangesBase) ?? 0;
    return section.cursorUpTo(file.littleEndian, offset, FIRST_RANGE_BYTES);
  }
}
