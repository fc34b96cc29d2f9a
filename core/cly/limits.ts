// The limits on alignments, lengths and widths. The evaluator checks them all. The generator also checks those that do
// not depend on the target, before it runs a compiler.
import { MAX_TYPE_BITS, type TypeFigures } from "../layout/request.js";
import { ClyError } from "./errors.js";
import { known, shapesOf } from "./shapes.js";
import type { Document, Expression, Field, OpaqueKey, Source, Span, TypeNode } from "./syntax.js";

export const TOO_LARGE = "this is larger than the limit of 2^52 bits (512 TiB).";

const MAX_ALIGNMENT_BYTES = 2n ** 28n;
const NOT_INTEGERS = new Set(["float", "double", "f32", "f64", "ptr", "unit"]);

function isPowerOfTwo(value: bigint): boolean {
  return value > 0n && (value & (value - 1n)) === 0n;
}

export function alignmentBits(source: Source, span: Span, bytes: bigint): number {
  if (!isPowerOfTwo(bytes)) throw new ClyError(source, span, `an alignment must be a power of two, not ${bytes}.`);
  if (bytes > MAX_ALIGNMENT_BYTES) throw new ClyError(source, span, "this alignment is above the limit of 2^28 bytes.");
  return Number(bytes) * 8;
}

/** The limit that `@pragma_pack` sets, or 0: compilers ignore all but 1, 2, 4, 8 and 16. Case: pragma-pack-values. */
export function packBits(bytes: bigint): number {
  return isPowerOfTwo(bytes) && bytes <= 16n ? Number(bytes) * 8 : 0;
}

export function checkLength(source: Source, span: Span, length: bigint): bigint {
  if (length < 0n) throw new ClyError(source, span, `an array's length cannot be negative, and this is ${length}.`);
  if (length > MAX_TYPE_BITS) throw new ClyError(source, span, "this length is above the limit of 2^52.");
  return length;
}

export function checkEnumValue(source: Source, span: Span, value: bigint): bigint {
  if (BigInt.asIntN(64, value) === value || BigInt.asUintN(64, value) === value) return value;
  throw new ClyError(source, span, `C cannot express an enum value wider than 64 bits, and this is ${value}.`);
}

export function checkWidth(source: Source, span: Span, width: bigint): void {
  if (width < 0n) throw new ClyError(source, span, `a width cannot be negative, and this is ${width}.`);
  if (width > MAX_TYPE_BITS) throw new ClyError(source, span, TOO_LARGE);
}

export function checkBitField(document: Document, field: Field, width: bigint, typeBits: number): void {
  const refuse = (span: Span | null, problem: string): ClyError =>
    new ClyError(document.source, span ?? field, problem);
  const type = shapesOf(document).concrete(field.type);
  const isInteger = type.kind === "scalar" ? !NOT_INTEGERS.has(type.scalar) : type.kind === "enum";
  if (!isInteger && type.kind !== "opaque") throw refuse(field.type, "a bit-field needs an integer or enum type.");
  checkWidth(document.source, field.width ?? field, width);
  if (width === 0n && field.name !== null) throw refuse(field, "a bit-field of width 0 must be unnamed. Call it '_'.");
  if (width > typeBits) throw refuse(field.width, `a width of ${width} is more than the type's ${typeBits} bits.`);
}

export function opaqueFigures(
  source: Source,
  { entries }: Extract<TypeNode, { kind: "opaque" }>,
  valueOfEntry: (entry: Expression) => bigint,
): TypeFigures {
  const alignment = (key: OpaqueKey): number | undefined => {
    const entry = entries[key];
    if (entry === undefined) return undefined;
    const bits = valueOfEntry(entry);
    if (isPowerOfTwo(bits) && bits >= 8n) return alignmentBits(source, entry, bits / 8n);
    throw new ClyError(source, entry, `'${key}' is in bits, and must be a power of two, 8 or more; not ${bits}.`);
  };
  const sizeEntry = known(entries.size);
  const size = valueOfEntry(sizeEntry);
  if (size < 0n || size % 8n !== 0n) {
    throw new ClyError(source, sizeEntry, `'size' is in bits, and must be a multiple of 8, 0 or more; not ${size}.`);
  }
  const both = alignment("alignment");
  return {
    size: Number(size),
    fieldAlign: known(both ?? alignment("field_alignment")),
    pointerAlign: known(both ?? alignment("pointer_alignment")),
    requiredAlign: alignment("required_alignment") ?? 8,
    offsets: null,
  };
}
