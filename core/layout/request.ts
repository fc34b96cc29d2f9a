// The questions that cly's evaluator asks about a type. The calculator answers them by rule, and the generator from a
// compiler's output. All figures are in bits.

/** Twice this is still exact in a JavaScript number, so a sum can be checked after it is made. */
export const MAX_TYPE_BITS = 2 ** 52;

export interface TypeFigures {
  size: number;
  /** The offset that a field of this type gets when it follows a `char`. */
  fieldAlign: number;
  /** The alignment that every pointer to the type is sure to have. */
  pointerAlign: number;
  /** The alignment that the type keeps even under `#pragma pack(1)`. */
  requiredAlign: number;
  /** For a record: where each field starts. */
  offsets: readonly number[] | null;
}

export type CScalar = "bool" | "char" | "short" | "int" | "long" | "long long" | "float" | "double" | "ptr";
export type SizedScalar = `${"i" | "u"}${8 | 16 | 32 | 64 | 128}` | "f32" | "f64";
/** cly has no word for `long double`. Only a JSON question asks for it. */
export type Scalar = CScalar | SizedScalar | "long double" | "unit";

/** The fixed width of a name like `u32`; null for C's own names. */
export function promisedBits(scalar: Scalar): number | null {
  return /^[iuf]\d/.test(scalar) ? Number(scalar.slice(1)) : null;
}

/** The width that an enum's values need. With a negative value, the largest needs a sign bit too. Case: packed-enum-mixed-signs. */
export function bitsToHold(values: Iterable<bigint>): number {
  let [least, greatest] = [0n, 0n];
  for (const value of values) {
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  const lengthOf = (magnitude: bigint): number => (magnitude === 0n ? 0 : magnitude.toString(2).length);
  return least < 0n ? Math.max(lengthOf(~least), lengthOf(greatest)) + 1 : lengthOf(greatest);
}

export interface Annotations {
  /** The largest `@align(n)`; 0 for none. */
  align: number;
  /** `@align` with no argument. */
  hasBareAlign: boolean;
  packed: boolean;
  /** The argument of `@pragma_pack`; 0 for none, and for the values that every compiler ignores. */
  pack: number;
}

export interface FieldRequest<Figures> {
  type: Figures;
  named: boolean;
  /** Null unless it is a bit-field. */
  width: number | null;
  annotations: Annotations;
}

export interface RecordRequest<Figures> {
  kind: "struct" | "union";
  fields: FieldRequest<Figures>[];
  annotations: Annotations;
}

export type TypeRequest<Figures> =
  | { kind: "scalar"; scalar: Scalar }
  | { kind: "opaque"; figures: TypeFigures }
  | { kind: "typedef"; inner: Figures; annotations: Annotations }
  | { kind: "array"; element: Figures; length: number }
  | { kind: "enum"; bits: number; annotations: Annotations }
  | RecordRequest<Figures>;

/** Answers for the type numbered `id`. It gets back its own earlier answers for the parts. */
export interface Oracle<Figures extends TypeFigures = TypeFigures> {
  layOut(request: TypeRequest<Figures>, id: number): Figures;
}

/** Thrown by an oracle for a type that has no layout. The evaluator adds the source location. */
export class NoLayout extends Error {}
