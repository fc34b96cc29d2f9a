// clang's rules on MSVC targets. They are close to MSVC's own, but not the same.
import type { Oracle, RecordRequest, TypeFigures, TypeRequest } from "../layout/request.js";
import type { MicrosoftAbi } from "./abis.js";
import { EMPTY_RECORD_BITS, effectivePack, placeFields } from "./microsoft-record.js";
import { alignDividing, explicitAlign, limitedByPack, roundUp, scalarLayout } from "./scalars.js";

interface Alignments {
  size: number;
  /** What `_Alignof` gives. */
  typeAlign: number;
  /** The alignment of the canonical type, which is the type without its typedefs. */
  canonicalAlign: number;
  /** An attribute is on the type, so that all of `typeAlign` is kept under packing. Case: required-alignment. */
  hasExplicitAlign: boolean;
  /** For a record or an array of records, the record's required alignment. It is 0 for other types. */
  recordRequiredAlign: number;
}

type ClangClType = TypeFigures & Alignments;

export function clangClRules(abi: MicrosoftAbi): Oracle<ClangClType> {
  return { layOut: (request) => layOut(abi, request) };
}

function clangClType(parts: Alignments, pointerLimit = Number.POSITIVE_INFINITY): ClangClType {
  const { size, typeAlign, canonicalAlign, hasExplicitAlign, recordRequiredAlign } = parts;
  const requiredAlign = Math.max(8, hasExplicitAlign ? typeAlign : 0, recordRequiredAlign);
  const fieldAlign = Math.max(canonicalAlign, requiredAlign);
  const pointerAlign = alignDividing(Math.min(fieldAlign, pointerLimit), size);
  return { ...parts, fieldAlign, pointerAlign, requiredAlign, offsets: null };
}

function uniformAlignments(size: number, align: number, hasExplicitAlign: boolean): Alignments {
  return { size, typeAlign: align, canonicalAlign: align, hasExplicitAlign, recordRequiredAlign: 0 };
}

function layOut(abi: MicrosoftAbi, request: TypeRequest<ClangClType>): ClangClType {
  switch (request.kind) {
    case "scalar": {
      const { size, align } = scalarLayout(abi, request.scalar);
      return clangClType(uniformAlignments(size, align, false));
    }
    case "opaque": {
      const { figures } = request;
      return {
        ...uniformAlignments(figures.size, figures.fieldAlign, false),
        recordRequiredAlign: figures.requiredAlign,
        ...figures,
      };
    }
    case "typedef": {
      const { inner } = request;
      const align = explicitAlign(abi, request.annotations);
      if (align === 0) return inner;
      return clangClType({ ...inner, typeAlign: align, hasExplicitAlign: true }, Math.min(align, inner.pointerAlign));
    }
    case "array": {
      const { element } = request;
      const size = element.size * request.length;
      // Only 64-bit targets pad an array to its alignment. Case: array-of-over-aligned.
      const padded = abi.ptr === 64 ? roundUp(size, element.typeAlign) : size;
      return clangClType({ ...element, size: padded, canonicalAlign: element.typeAlign });
    }
    case "enum": {
      // Case: aligned-enum.
      const align = explicitAlign(abi, request.annotations);
      return clangClType(uniformAlignments(abi.int, align || abi.int, align !== 0), abi.int);
    }
    case "struct":
    case "union":
      return layOutRecord(abi, request);
  }
}

function layOutRecord(abi: MicrosoftAbi, { kind, fields, annotations }: RecordRequest<ClangClType>): ClangClType {
  const pack = annotations.packed ? 8 : effectivePack(abi, annotations.pack);
  const explicitHere = explicitAlign(abi, annotations);
  let recordRequiredAlign = explicitHere;
  const aligned = fields.map(({ type, width, annotations: own }) => {
    const required = Math.max(type.requiredAlign, explicitAlign(abi, own));
    if (width === null) recordRequiredAlign = Math.max(recordRequiredAlign, required);
    return {
      size: type.size,
      width,
      align: Math.max(limitedByPack(type.canonicalAlign, own.packed ? 8 : pack), required),
    };
  });
  const { offsets, end, nonBitFieldAlign, bitFieldAlign } = placeFields(aligned, kind === "union");
  const align = Math.max(recordRequiredAlign, nonBitFieldAlign, bitFieldAlign);
  // Case: empty-record.
  const size = roundUp(end, align) || (recordRequiredAlign >= EMPTY_RECORD_BITS ? align : EMPTY_RECORD_BITS);
  return { ...clangClType({ ...uniformAlignments(size, align, explicitHere !== 0), recordRequiredAlign }), offsets };
}
