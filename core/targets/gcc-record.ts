// How gcc places fields: System V's way, densely (AVR, m68k), or in imitation of Microsoft's way (MinGW).
import type { FieldRequest, RecordRequest, TypeFigures } from "../layout/request.js";
import type { GccAbi } from "./abis.js";
import { askedAlign, capped, dividing, roundUp, type SizeAndAlign } from "./scalars.js";

export interface GccType extends TypeFigures {
  /** The type's own alignment. On 32-bit x86 a field of the type can have less. */
  ownAlign: number;
  /** Whether an attribute set the alignment, on this type or on one that it holds. */
  alignAsked: boolean;
  /** Whether the type fits a register as an integer or a double, or is an array of such types. */
  scalarLike: boolean;
}

type GccField = FieldRequest<GccType>;

/** The alignment that a field needs, and whether an attribute asked for it. */
interface FieldNeed {
  align: number;
  asked: boolean;
  /** False for a bit-field that gcc treats as a plain integer. */
  splittable: boolean;
}

export function layOutGccRecord(
  abi: GccAbi,
  request: RecordRequest<GccType>,
): SizeAndAlign & { alignAsked: boolean; offsets: number[] } {
  const record = new GccRecord(abi, request);
  const offsets = request.fields.map((field) => record.add(field));
  return { size: record.finish(), align: record.align, alignAsked: record.alignAsked, offsets };
}

class GccRecord {
  align: number;
  alignAsked: boolean;
  private end = 0;
  private readonly pack: number;
  // gcc keeps a position as a number of whole blocks plus a remainder, and rounds only the remainder up to a bit-field's
  // type. So a bit-field whose type is aligned beyond a block can land misaligned. Case: over-aligned-bit-field.
  private readonly blockSize: number;
  private blockStart = 0;
  /** On MinGW, these describe the previous field if it is a bit-field, and the bits that are left in its unit. */
  private run: { unitSize: number; isZeroWidth: boolean } | null = null;
  private bitsLeft = 0;

  constructor(
    private readonly abi: GccAbi,
    private readonly request: RecordRequest<GccType>,
  ) {
    const asked = askedAlign(abi, request.annotations);
    this.align = Math.max(8, asked);
    this.alignAsked = asked !== 0;
    this.pack = request.annotations.pack;
    this.blockSize = Math.max(abi.mostAlign, asked);
  }

  add(field: GccField): number {
    const isUnion = this.request.kind === "union";
    const packed = field.annotations.packed || this.request.annotations.packed;
    const need = this.need(field, packed, isUnion ? 0 : this.end);
    this.raiseAlignment(field, packed, need);
    const size = field.width ?? field.type.size;
    if (isUnion) {
      this.end = Math.max(this.end, size);
      return 0;
    }
    this.startBlock();
    if (this.abi.bitFields === "microsoft") this.moveAsMicrosoft(field, packed, need);
    else this.move(field, packed, need);
    const offset = this.end;
    this.end += size;
    return offset;
  }

  finish(): number {
    const unitTail = this.request.fields.at(-1)?.width ? this.bitsLeft : 0;
    return roundUp(this.end + unitTail, this.align);
  }

  private need({ type, width, annotations }: GccField, packed: boolean, position: number): FieldNeed {
    const { abi } = this;
    const askedHere = askedAlign(abi, annotations);
    const need = { align: Math.max(askedHere, 1), asked: askedHere !== 0, splittable: width !== null };
    // No kind of packing touches a bit-field of width 0. Case: zero-width-in-packed.
    const isBoundary = width === 0 && abi.bitFields !== "microsoft";
    if (isBoundary && abi.bitFields === "dense") {
      need.align = Math.max(need.align, abi.zeroWidthAlign);
    } else if (isBoundary || (width === null && !(packed && need.asked))) {
      if (type.ownAlign > need.align) need.asked = type.alignAsked;
      need.align = Math.max(need.align, type.ownAlign);
    } else if (width !== null && width >= 8 && dividing(128, width) === width) {
      // A bit-field as wide as an integer, where that integer could stand, becomes one. Case: integer-wide-bit-field.
      const integerAlign = Math.min(width, abi.alignCap);
      if (position % integerAlign === 0 && !(packed && integerAlign > 8)) {
        need.align = Math.max(need.align, integerAlign);
        need.splittable = false;
      }
    }
    // `packed` yields to an alignment on the field, but not to one on its type. Case: packed-and-aligned.
    if (packed && !isBoundary) need.align = askedHere === 0 ? Math.min(need.align, 8) : need.align;
    else if (!need.asked && type.scalarLike) need.align = Math.min(need.align, abi.fieldAlignCap ?? need.align);
    if (!isBoundary) need.align = capped(need.align, this.pack);
    return need;
  }

  private raiseAlignment({ type, width, named }: GccField, packed: boolean, need: FieldNeed): void {
    const { abi, pack } = this;
    this.alignAsked ||= need.asked;
    let align = need.align;
    if (abi.bitFields === "microsoft") {
      // Packed bit-fields do not align the record, nor does width 0 outside a run. Case: mingw-bit-field-alignment.
      if (width === 0 ? this.run?.isZeroWidth !== false : width !== null && packed) return;
      if (width !== null || !packed) align = capped(Math.max(align, type.ownAlign), pack);
    } else if (abi.bitFields === "by-type" && width !== null) {
      // An unnamed bit-field raises the record's alignment only on some ABIs. Case: unnamed-bit-field.
      if (!named && !abi.unnamedBitFieldsAlignRecord) return;
      // Under a pragma, a packed bit-field aligns its record again. Case: packed-bit-field-under-pragma.
      const limit = width === 0 ? 0 : pack || (packed ? 8 : 0);
      align = Math.max(align, capped(type.fieldAlign, limit));
      this.alignAsked ||= type.alignAsked;
    }
    this.align = Math.max(this.align, align);
  }

  private move({ type, width }: GccField, packed: boolean, need: FieldNeed): void {
    this.alignTo(need.align);
    if (!width || !need.splittable || packed || this.pack !== 0 || this.abi.bitFields === "dense") return;
    // A bit-field may touch no more units of its type's alignment than the type does. Case: bit-field-straddle.
    const unit = type.fieldAlign;
    if (Math.ceil(((this.end % unit) + width) / unit) > Math.floor(type.size / unit)) this.alignWithinBlock(unit);
    this.alignAsked ||= type.alignAsked;
  }

  // Bit-fields of one size share a unit of that size. Case: bit-field-runs.
  private moveAsMicrosoft({ type, width }: GccField, packed: boolean, need: FieldNeed): void {
    const open = this.run?.isZeroWidth === false ? this.run : null;
    const sameUnit = open?.unitSize === type.size;
    // gcc tests a field's alignment before it skips the rest of the unit. Case: mingw-aligned-after-run.
    const isMisaligned = this.end % need.align !== 0;
    if (width && sameUnit && width <= this.bitsLeft) {
      this.bitsLeft -= width;
      return;
    }
    if (open !== null) this.end += this.bitsLeft;
    if (isMisaligned) this.alignTo(need.align);
    if (this.run !== null) this.startBlock();
    const startsUnit = width === null || (open === null ? width > 0 : !sameUnit);
    if (startsUnit) this.alignWithinBlock(capped(packed ? 8 : type.ownAlign, this.pack));
    this.bitsLeft = width ? type.size - width : 0;
    this.run = width === null ? null : { unitSize: type.size, isZeroWidth: width === 0 };
  }

  private startBlock(): void {
    this.blockStart = this.end - (this.end % this.blockSize);
  }

  private alignTo(align: number): void {
    this.end = roundUp(this.end, align);
    if (align >= this.blockSize) this.startBlock();
  }

  private alignWithinBlock(align: number): void {
    this.end = this.blockStart + roundUp(this.end - this.blockStart, align);
  }
}
