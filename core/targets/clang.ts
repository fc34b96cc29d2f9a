// clang's rules on every target but MSVC's.
import type { FieldRequest, Oracle, RecordRequest, TypeFigures, TypeRequest } from "../layout/request.js";
import type { ClangAbi } from "./abis.js";
import {
  alignDividing,
  enumLayout,
  explicitAlign,
  limitedByPack,
  roundUp,
  type SizeAndAlign,
  scalarLayout,
} from "./scalars.js";

interface ClangType extends TypeFigures {
  /** For a scalar or an array of scalars, the size of that scalar. It is 0 for other types. */
  scalarSize: number;
}

type ClangField = FieldRequest<ClangType>;

export function clangRules(abi: ClangAbi): Oracle<ClangType> {
  return { layOut: (request) => layOut(abi, request) };
}

function clangType(
  abi: ClangAbi,
  { size, align }: SizeAndAlign,
  scalarSize: number,
  offsets: number[] | null = null,
): ClangType {
  // On MinGW a field of scalar type is aligned to its size, whatever its typedef says. Case: typedef-alignment.
  const fieldAlign = abi.bitFields === "microsoft" ? Math.max(align, scalarSize) : align;
  return { size, fieldAlign, pointerAlign: alignDividing(fieldAlign, size), requiredAlign: 8, offsets, scalarSize };
}

function withExplicitAlign(abi: ClangAbi, type: ClangType, align: number): ClangType {
  if (align === 0) return type;
  const result = clangType(abi, { size: type.size, align }, type.scalarSize);
  result.pointerAlign = Math.min(align, type.pointerAlign);
  return result;
}

function layOut(abi: ClangAbi, request: TypeRequest<ClangType>): ClangType {
  switch (request.kind) {
    case "scalar": {
      const layout = scalarLayout(abi, request.scalar);
      // A long double of 12 bytes cannot be aligned to its size. Case: c-long-double.
      const isAlignedToSize = request.scalar !== "ptr" && Number.isInteger(Math.log2(layout.size));
      return clangType(abi, layout, isAlignedToSize ? layout.size : 0);
    }
    case "opaque":
      return { ...request.figures, scalarSize: 0 };
    case "typedef":
      return withExplicitAlign(abi, request.inner, explicitAlign(abi, request.annotations));
    case "array": {
      const { size, fieldAlign, scalarSize } = request.element;
      // An array is padded to the alignment of its elements. Case: array-of-over-aligned.
      return clangType(abi, { size: roundUp(size * request.length, fieldAlign), align: fieldAlign }, scalarSize);
    }
    case "enum": {
      // An enum takes an explicit alignment, as a typedef does. Case: aligned-enum.
      const plain = clangType(abi, enumLayout(abi, request.bits, request.annotations.packed), 0);
      return withExplicitAlign(abi, plain, explicitAlign(abi, request.annotations));
    }
    case "struct":
    case "union": {
      const record = new ClangRecord(abi, request);
      const offsets = request.fields.map((field) => record.add(field));
      return clangType(abi, record.finish(), 0, offsets);
    }
  }
}

class ClangRecord {
  private align: number;
  /** Where the next field that is not a bit-field could start. */
  private size = 0;
  /** On MinGW, where the last unit ends. A width of 0 can leave `size` short of it. Case: zero-width-in-packed. */
  private unitsEnd = 0;
  /** Where the next bit-field could start. */
  private next = 0;
  /** On MinGW, the size of the previous field's unit if that field is a bit-field, and otherwise 0. */
  private unitSize = 0;
  private readonly pack: number;
  private readonly isUnion: boolean;

  constructor(
    private readonly abi: ClangAbi,
    private readonly request: RecordRequest<ClangType>,
  ) {
    this.align = Math.max(8, explicitAlign(abi, request.annotations));
    this.pack = request.annotations.pack;
    this.isUnion = request.kind === "union";
  }

  add(field: ClangField): number {
    const packed = field.annotations.packed || this.request.annotations.packed;
    const explicit = explicitAlign(this.abi, field.annotations);
    if (field.width === null) return this.addNonBitField(field.type, packed, explicit);
    if (this.abi.bitFields === "microsoft") return this.addAsMicrosoft(field.type, field.width, explicit);
    return this.addBitField(field, field.width, packed, explicit);
  }

  finish(): SizeAndAlign {
    return { size: roundUp(Math.max(this.size, this.unitsEnd), this.align), align: this.align };
  }

  // `aligned` on a field overrides `packed`, and `#pragma pack` overrides both. Case: packed-and-aligned.
  private addNonBitField(type: ClangType, packed: boolean, explicit: number): number {
    const align = limitedByPack(Math.max(packed ? 8 : type.fieldAlign, explicit), this.pack);
    this.align = Math.max(this.align, align);
    this.unitSize = 0;
    return this.occupy(roundUp(this.size, align), type.size);
  }

  private addBitField({ type, named }: ClangField, width: number, packed: boolean, explicit: number): number {
    const { abi, pack } = this;
    let typeAlign = type.fieldAlign;
    // Dense bit-fields ignore their type's alignment, unless their width is 0. Case: zero-width-bit-field.
    if (abi.bitFields === "dense") typeAlign = width === 0 ? Math.max(typeAlign, abi.zeroWidthAlign) : 1;
    // Under `#pragma pack`, even a packed bit-field raises its record's alignment. Case: packed-bit-field-under-pragma.
    if (packed && width > 0 && pack === 0) typeAlign = 1;
    // Neither `packed` nor `#pragma pack` affects a zero-width bit-field. Case: zero-width-in-packed.
    const align = limitedByPack(Math.max(typeAlign, explicit), width === 0 ? 0 : pack);
    // An unnamed bit-field raises the record's alignment only on some ABIs. Case: unnamed-bit-field.
    if (named || abi.unnamedBitFieldsAlignRecord) this.align = Math.max(this.align, align);

    // Unlike gcc, clang leaves a bit-field of an over-aligned type in place if it fits. Case: over-aligned-bit-field.
    const straddles = pack === 0 && (this.next % align) + width > type.size;
    if (width === 0 || straddles) return this.occupy(roundUp(this.next, align), width);
    // clang ignores an `aligned` above the `#pragma pack` value, whereas gcc lowers it to that value. Case: aligned-bit-field.
    const isHonoured = explicit !== 0 && limitedByPack(explicit, pack) === explicit;
    return this.occupy(isHonoured ? roundUp(this.next, explicit) : this.next, width);
  }

  // Adjacent bit-fields whose types have the same size share a storage unit, and `packed` is ignored. Case: bit-field-runs.
  private addAsMicrosoft(type: ClangType, width: number, explicit: number): number {
    if (this.isUnion) return this.occupy(0, width === 0 ? 8 : type.size);
    const typeAlign = width === 0 && this.unitSize === 0 ? 1 : type.size;
    const align = limitedByPack(Math.max(typeAlign, explicit), width === 0 ? 0 : this.pack);
    // Unlike in gcc, a packed bit-field aligns its record too. Case: mingw-bit-field-alignment.
    this.align = Math.max(this.align, align);
    const fits = this.unitSize === type.size && this.next + width <= this.size;
    let offset = fits ? this.next : this.size;
    if (width === 0 || !fits) {
      offset = roundUp(offset, align);
      this.size = width === 0 ? roundUp(offset, 8) : offset + type.size;
      this.unitsEnd = Math.max(this.unitsEnd, this.size);
    }
    this.next = offset + width;
    this.unitSize = width === 0 ? 0 : type.size;
    return offset;
  }

  private occupy(start: number, bits: number): number {
    const offset = this.isUnion ? 0 : start;
    this.size = Math.max(this.size, roundUp(offset + bits, 8));
    this.next = this.isUnion ? 0 : offset + bits;
    return offset;
  }
}
