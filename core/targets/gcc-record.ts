// How gcc places fields: System V's way, densely (AVR, m68k), or in imitation of Microsoft's way (MinGW).
import type { FieldRequest, RecordRequest, TypeFigures } from "../layout/request.js";
import type { GccAbi } from "./abis.js";
import { alignDividing, explicitAlign, limitedByPack, roundUp, type SizeAndAlign } from "./scalars.js";

export interface GccType extends TypeFigures {
  /** The type's own alignment. On 32-bit x86 a field of the type can have less. */
  typeAlign: number;
  /** Whether an attribute set the alignment, on this type or on one that it holds. */
  hasExplicitAlign: boolean;
  /** Whether the type fits a register as an integer or a double, or is an array of such types. */
  hasScalarMode: boolean;
}

type GccField = FieldRequest<GccType>;

/** A field's alignment, and whether an `aligned` attribute set it. */
interface FieldAlignment {
  align: number;
  explicit: boolean;
  /** False for a bit-field that gcc treats as a plain integer. */
  staysBitField: boolean;
}

export function layOutGccRecord(
  abi: GccAbi,
  request: RecordRequest<GccType>,
): SizeAndAlign & { hasExplicitAlign: boolean; offsets: number[] } {
  const record = new GccRecord(abi, request);
  const offsets = request.fields.map((field) => record.add(field));
  return { size: record.finish(), align: record.align, hasExplicitAlign: record.hasExplicitAlign, offsets };
}

class GccRecord {
  align: number;
  hasExplicitAlign: boolean;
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
    const explicit = explicitAlign(abi, request.annotations);
    this.align = Math.max(8, explicit);
    this.hasExplicitAlign = explicit !== 0;
    this.pack = request.annotations.pack;
    this.blockSize = Math.max(abi.biggestAlign, explicit);
  }

  add(field: GccField): number {
    const isUnion = this.request.kind === "union";
    const packed = field.annotations.packed || this.request.annotations.packed;
    const alignment = this.alignmentOf(field, packed, isUnion ? 0 : this.end);
    this.raiseAlignment(field, packed, alignment);
    const size = field.width ?? field.type.size;
    if (isUnion) {
      this.end = Math.max(this.end, size);
      return 0;
    }
    this.startBlock();
    if (this.abi.bitFields === "microsoft") this.moveAsMicrosoft(field, packed, alignment);
    else this.move(field, packed, alignment);
    const offset = this.end;
    this.end += size;
    return offset;
  }

  finish(): number {
    const unitTail = this.request.fields.at(-1)?.width ? this.bitsLeft : 0;
    return roundUp(this.end + unitTail, this.align);
  }

  private alignmentOf({ type, width, annotations }: GccField, packed: boolean, position: number): FieldAlignment {
    const { abi } = this;
    const explicitHere = explicitAlign(abi, annotations);
    const alignment = { align: Math.max(explicitHere, 1), explicit: explicitHere !== 0, staysBitField: width !== null };
    // Neither `packed` nor `#pragma pack` affects a zero-width bit-field. Case: zero-width-in-packed.
    const isBoundary = width === 0 && abi.bitFields !== "microsoft";
    if (isBoundary && abi.bitFields === "dense") {
      alignment.align = Math.max(alignment.align, abi.zeroWidthAlign);
    } else if (isBoundary || (width === null && !(packed && alignment.explicit))) {
      if (type.typeAlign > alignment.align) alignment.explicit = type.hasExplicitAlign;
      alignment.align = Math.max(alignment.align, type.typeAlign);
    } else if (width !== null && width >= 8 && alignDividing(128, width) === width) {
      // A bit-field with an integer's width, at an offset aligned for that integer, is laid out as one. Case: integer-wide-bit-field.
      const integerAlign = Math.min(width, abi.maxScalarAlign);
      if (position % integerAlign === 0 && !(packed && integerAlign > 8)) {
        alignment.align = Math.max(alignment.align, integerAlign);
        alignment.staysBitField = false;
      }
    }
    // `aligned` on a field overrides `packed`, but `aligned` on its type does not. Case: packed-and-aligned.
    if (packed && !isBoundary) alignment.align = explicitHere === 0 ? Math.min(alignment.align, 8) : alignment.align;
    else if (!alignment.explicit && type.hasScalarMode)
      alignment.align = Math.min(alignment.align, abi.maxFieldAlign ?? alignment.align);
    if (!isBoundary) alignment.align = limitedByPack(alignment.align, this.pack);
    return alignment;
  }

  private raiseAlignment({ type, width, named }: GccField, packed: boolean, alignment: FieldAlignment): void {
    const { abi, pack } = this;
    this.hasExplicitAlign ||= alignment.explicit;
    let align = alignment.align;
    if (abi.bitFields === "microsoft") {
      // Packed bit-fields do not align the record, nor does width 0 outside a run. Case: mingw-bit-field-alignment.
      if (width === 0 ? this.run?.isZeroWidth !== false : width !== null && packed) return;
      if (width !== null || !packed) align = limitedByPack(Math.max(align, type.typeAlign), pack);
    } else if (abi.bitFields === "by-type" && width !== null) {
      // An unnamed bit-field raises the record's alignment only on some ABIs. Case: unnamed-bit-field.
      if (!named && !abi.unnamedBitFieldsAlignRecord) return;
      // Under `#pragma pack`, even a packed bit-field raises its record's alignment. Case: packed-bit-field-under-pragma.
      const limit = width === 0 ? 0 : pack || (packed ? 8 : 0);
      align = Math.max(align, limitedByPack(type.fieldAlign, limit));
      this.hasExplicitAlign ||= type.hasExplicitAlign;
    }
    this.align = Math.max(this.align, align);
  }

  private move({ type, width }: GccField, packed: boolean, alignment: FieldAlignment): void {
    this.alignTo(alignment.align);
    if (!width || !alignment.staysBitField || packed || this.pack !== 0 || this.abi.bitFields === "dense") return;
    // A bit-field may not span more alignment units than its declared type does. Case: bit-field-straddle.
    const unit = type.fieldAlign;
    if (Math.ceil(((this.end % unit) + width) / unit) > Math.floor(type.size / unit)) this.alignWithinBlock(unit);
    this.hasExplicitAlign ||= type.hasExplicitAlign;
  }

  // Adjacent bit-fields whose types have the same size share a storage unit. Case: bit-field-runs.
  private moveAsMicrosoft({ type, width }: GccField, packed: boolean, alignment: FieldAlignment): void {
    const open = this.run?.isZeroWidth === false ? this.run : null;
    const sameUnit = open?.unitSize === type.size;
    // gcc tests a field's alignment before it skips the rest of the unit. Case: mingw-aligned-after-run.
    const isMisaligned = this.end % alignment.align !== 0;
    if (width && sameUnit && width <= this.bitsLeft) {
      this.bitsLeft -= width;
      return;
    }
    if (open !== null) this.end += this.bitsLeft;
    if (isMisaligned) this.alignTo(alignment.align);
    if (this.run !== null) this.startBlock();
    const startsUnit = width === null || (open === null ? width > 0 : !sameUnit);
    if (startsUnit) this.alignWithinBlock(limitedByPack(packed ? 8 : type.typeAlign, this.pack));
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
