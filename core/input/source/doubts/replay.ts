// Lays the types of a source out again with the calculator, by one compiler's rules. Where the replay for the stand-in and
// the replay for the wanted compiler differ, so will the two compilers.

import type { LayoutAttributes } from "../../../c-syntax/attributes.js";
import type { DeclaredField } from "../../../c-syntax/declared-fields.js";
import type { DefinitionText } from "../../../c-syntax/preprocessed.js";
import { type EnumType, isRecord, type RecordType, type Type, underlying } from "../../../layout/model.js";
import {
  type Annotations,
  bitsToHold,
  type FieldRequest,
  NoLayout,
  type Scalar,
  type TypeFigures,
  type TypeRequest,
} from "../../../layout/request.js";
import type { Abi } from "../../../targets/abis.js";
import { calculatorFor } from "../../../targets/calculator.js";
import { alignDividing } from "../../../targets/scalars.js";
import type { Flag } from "../../../toolchain/flags/sort-flags.js";

/** What the text adds to the debug info of one type. */
export interface DeclaredAttributes {
  attributes: LayoutAttributes;
  pragmas: DefinitionText["pragmas"] | null;
  /** Only for a record. */
  fields: DeclaredField[];
}

const UNANNOTATED: Annotations = { align: 0, hasBareAlign: false, packed: false, pack: 0 };

const SCALARS_BY_WORDS: readonly (readonly [RegExp, Scalar])[] = [
  [/\b__int128\b/, "i128"],
  [/\blong double\b|\bcomplex\b/i, "unit"],
  [/\blong long\b|\b__int64\b/, "long long"],
  [/\blong\b/, "long"],
  [/\bshort\b/, "short"],
  [/\bchar\b/, "char"],
  [/\b(bool|_Bool)\b/, "bool"],
  [/^float$/, "float"],
  [/^double$/, "double"],
  [/\b(int|signed|unsigned)\b/, "int"],
];

/** The calculator's name for a scalar of C, or undefined for one that it does not know. */
export function scalarNamed(words: string): Scalar | undefined {
  const scalar = SCALARS_BY_WORDS.find(([pattern]) => pattern.test(words))?.[1];
  return scalar === "unit" ? undefined : scalar;
}

export class Replay {
  private readonly figures = new Map<Type, TypeFigures>();
  private readonly abi: Abi;
  private readonly bitFields: LayoutAttributes["bitFields"];
  /** From `-fpack-struct`: a number of bytes, `all` when it has no value, or 0 without the flag. */
  private readonly packFlag: number | "all";

  constructor(
    abi: Abi,
    flags: readonly Flag[],
    shortEnums: boolean,
    private readonly knowsMsStruct = true,
  ) {
    const last = (pattern: RegExp): string => flags.findLast(([option]) => pattern.test(option))?.[0] ?? "";
    this.abi = { ...abi, shortEnums };
    const bitFields = last(/^-m(no-)?ms-bitfields$/);
    this.bitFields = bitFields === "" ? null : bitFields.startsWith("-mno-") ? "gcc" : "microsoft";
    const pack = last(/^-f(no-)?pack-struct\b/);
    this.packFlag = pack === "-fpack-struct" ? "all" : Number(pack.split("=")[1] ?? 0);
  }

  /** Null when the rules give the type no layout. The type's parts must have been laid out before. */
  layOut(
    type: Type,
    declaration: DeclaredAttributes,
    typeNamed: (words: string[]) => Type | Scalar,
  ): TypeFigures | null {
    try {
      const figures = this.calculate(type, declaration, typeNamed);
      this.figures.set(type, figures);
      return figures;
    } catch (error) {
      if (!(error instanceof NoLayout)) throw error;
      this.takeAsMeasured(type);
      return null;
    }
  }

  /** From now on, the type has the figures that the compiler gave it. */
  takeAsMeasured(type: Type): void {
    this.figures.set(type, this.measured(type));
  }

  private calculate(
    type: Type,
    declaration: DeclaredAttributes,
    typeNamed: (words: string[]) => Type | Scalar,
  ): TypeFigures {
    const { attributes } = declaration;
    if (isRecord(type)) return this.record(type, declaration, typeNamed);
    switch (type.kind) {
      case "scalar": {
        const scalar = scalarNamed(type.name);
        return scalar === undefined ? this.measured(type) : this.ask({ kind: "scalar", scalar });
      }
      case "pointer":
        return type.style === "member-pointer" ? this.measured(type) : this.ask({ kind: "scalar", scalar: "ptr" });
      case "array":
        if (type.vector) return this.measured(type);
        return this.ask({ kind: "array", element: this.of(type.element), length: type.length ?? 0 });
      case "qualified":
        return type.qualifier === "_Atomic" ? this.measured(type) : this.of(type.target);
      case "typedef":
        return this.ask({ kind: "typedef", inner: this.of(type.target), annotations: annotationsOf(attributes, type) });
      case "enum":
        return this.ask({ kind: "enum", bits: bitsOf(type), annotations: annotationsOf(attributes, type) });
      default:
        return this.measured(type);
    }
  }

  private record(
    record: RecordType,
    { attributes, pragmas, fields }: DeclaredAttributes,
    typeNamed: (words: string[]) => Type | Scalar,
  ): TypeFigures {
    const isGcc = this.abi.rules === "gcc";
    // Of several alignments on a record, gcc takes the last and the others take the largest.
    const alignments = isGcc ? attributes.alignments.slice(-1) : attributes.alignments;
    const annotations = annotationsOf({ ...attributes, alignments }, record);
    const byPragma = (isGcc ? pragmas?.atEnd.packForGcc : pragmas?.atStart.pack) ?? 0;
    // gcc takes a bare -fpack-struct as `packed` on each record, and then ignores the pragma. clang takes it as pack(1).
    if (isGcc && this.packFlag === "all") annotations.packed = true;
    else annotations.pack = 8 * (byPragma || (this.packFlag === "all" ? 1 : this.packFlag));
    const hidden = [...record.members.filter(({ artificial }) => artificial), ...record.bases.filter(takesRoom)];
    const requests: FieldRequest<TypeFigures>[] = [
      ...hidden.map(({ type }) => ({ type: this.of(type), named: false, width: null, annotations: UNANNOTATED })),
      ...fields.map((field) => this.field(field, typeNamed)),
    ];
    // Only clang has `#pragma ms_struct`, and only gcc the attribute `gcc_struct`.
    const byAttribute = isGcc || attributes.bitFields !== "gcc" ? attributes.bitFields : null;
    const style = byAttribute ?? (!isGcc && pragmas?.atStart.msStruct ? "microsoft" : this.bitFields);
    const kind = record.kind === "union" ? "union" : "struct";
    const figures = this.ask(
      { kind, fields: requests, annotations },
      withBitFields(this.abi, this.knowsMsStruct ? style : null),
    );
    const offsets = figures.offsets?.slice(hidden.length).filter((_, index) => fields[index]?.member) ?? null;
    return { ...figures, offsets };
  }

  private field(field: DeclaredField, typeNamed: (words: string[]) => Type | Scalar): FieldRequest<TypeFigures> {
    const { member, attributes } = field;
    const annotations = annotationsOf(attributes, member ?? { alignBits: null });
    if (member !== null) {
      return { type: this.of(member.type), named: true, width: member.bitField ? member.sizeBits : null, annotations };
    }
    const named = typeNamed(field.typeWords ?? []);
    const type = typeof named === "string" ? this.ask({ kind: "scalar", scalar: named }) : this.of(named);
    // In gcc, unlike the pragma, the flag limits the alignment of a bit-field of width 0 too.
    const limit = this.abi.rules === "gcc" && field.width === 0 && this.packFlag !== "all" ? this.packFlag * 8 : 0;
    const lowered = { ...UNANNOTATED, align: limit < type.fieldAlign ? limit : 0 };
    const limited = this.ask({ kind: "typedef", inner: type, annotations: lowered });
    return { type: limited, named: false, width: field.width ?? 1, annotations };
  }

  private of(type: Type): TypeFigures {
    return this.figures.get(type) ?? this.measured(type);
  }

  private measured(type: Type): TypeFigures {
    const size = type.sizeBits ?? 0;
    const fieldAlign = type.alignBits ?? underlying(type).alignBits ?? 8;
    const figures = {
      size,
      fieldAlign,
      pointerAlign: alignDividing(fieldAlign, size),
      requiredAlign: 8,
      offsets: null,
    };
    return this.ask({ kind: "opaque", figures });
  }

  private ask(request: TypeRequest<TypeFigures>, abi = this.abi): TypeFigures {
    return calculatorFor(abi).layOut(request, 0);
  }
}

function takesRoom({ type }: { type: Type }): boolean {
  const base = underlying(type);
  return !isRecord(base) || base.members.length > 0 || base.bases.some(takesRoom);
}

function withBitFields(abi: Abi, style: LayoutAttributes["bitFields"]): Abi {
  if (style === null || !("bitFields" in abi) || (style === "microsoft") === (abi.bitFields === "microsoft"))
    return abi;
  return { ...abi, bitFields: style === "microsoft" ? "microsoft" : "by-type" };
}

/** An alignment whose expression we cannot work out is taken from what the compiler made of it. */
function annotationsOf({ packed, alignments }: LayoutAttributes, { alignBits }: { alignBits: number | null }) {
  const bits = alignments.map((each) => (each === "most" ? 0 : each === "unknown" ? (alignBits ?? 0) : each * 8));
  return { align: Math.max(0, ...bits), hasBareAlign: alignments.includes("most"), packed, pack: 0 };
}

function bitsOf({ enumerators }: EnumType): number {
  return bitsToHold(enumerators.map(({ value }) => value));
}
