// clang's rules on MSVC targets. They are close to MSVC's own, but not the same.
import type { Oracle, RecordRequest, TypeFigures, TypeRequest } from "../layout/request.js";
import type { MicrosoftAbi } from "./abis.js";
import { EMPTY_RECORD_BITS, packInForce, placeFields } from "./microsoft-record.js";
import { askedAlign, capped, dividing, roundUp, scalarLayout } from "./scalars.js";

interface Parts {
  size: number;
  /** What `_Alignof` gives. */
  ownAlign: number;
  /** The same with the typedefs around the type taken off. */
  bareAlign: number;
  /** An attribute is on the type, so that all of `ownAlign` survives packing. Case: required-alignment. */
  alignAsked: boolean;
  /** What the record that this is, or is an array of, requires. */
  recordRequires: number;
}

type ClangClType = TypeFigures & Parts;

export function clangClRules(abi: MicrosoftAbi): Oracle<ClangClType> {
  return { layOut: (request) => layOut(abi, request) };
}

function make(parts: Parts, pointerLimit = Number.POSITIVE_INFINITY): ClangClType {
  const { size, ownAlign, bareAlign, alignAsked, recordRequires } = parts;
  const requiredAlign = Math.max(8, alignAsked ? ownAlign : 0, recordRequires);
  const fieldAlign = Math.max(bareAlign, requiredAlign);
  const pointerAlign = dividing(Math.min(fieldAlign, pointerLimit), size);
  return { ...parts, fieldAlign, pointerAlign, requiredAlign, offsets: null };
}

function simple(size: number, align: number, alignAsked: boolean): Parts {
  return { size, ownAlign: align, bareAlign: align, alignAsked, recordRequires: 0 };
}

function layOut(abi: MicrosoftAbi, request: TypeRequest<ClangClType>): ClangClType {
  switch (request.kind) {
    case "scalar": {
      const { size, align } = scalarLayout(abi, request.scalar);
      return make(simple(size, align, false));
    }
    case "opaque": {
      const { figures } = request;
      return { ...simple(figures.size, figures.fieldAlign, false), recordRequires: figures.requiredAlign, ...figures };
    }
    case "typedef": {
      const { inner } = request;
      const align = askedAlign(abi, request.annotations);
      if (align === 0) return inner;
      return make({ ...inner, ownAlign: align, alignAsked: true }, Math.min(align, inner.pointerAlign));
    }
    case "array": {
      const { element } = request;
      const size = element.size * request.length;
      // Only 64-bit targets pad an array to its alignment. Case: array-of-over-aligned.
      const padded = abi.ptr === 64 ? roundUp(size, element.ownAlign) : size;
      return make({ ...element, size: padded, bareAlign: element.ownAlign });
    }
    case "enum": {
      // Case: aligned-enum.
      const align = askedAlign(abi, request.annotations);
      return make(simple(abi.int, align || abi.int, align !== 0), abi.int);
    }
    case "struct":
    case "union":
      return layOutRecord(abi, request);
  }
}

function layOutRecord(abi: MicrosoftAbi, { kind, fields, annotations }: RecordRequest<ClangClType>): ClangClType {
  const pack = annotations.packed ? 8 : packInForce(abi, annotations.pack);
  const askedHere = askedAlign(abi, annotations);
  let recordRequires = askedHere;
  const aligned = fields.map(({ type, width, annotations: own }) => {
    const required = Math.max(type.requiredAlign, askedAlign(abi, own));
    if (width === null) recordRequires = Math.max(recordRequires, required);
    return { size: type.size, width, align: Math.max(capped(type.bareAlign, own.packed ? 8 : pack), required) };
  });
  const { offsets, end, plainAlign, bitFieldAlign } = placeFields(aligned, kind === "union");
  const align = Math.max(recordRequires, plainAlign, bitFieldAlign);
  // Case: empty-record.
  const size = roundUp(end, align) || (recordRequires >= EMPTY_RECORD_BITS ? align : EMPTY_RECORD_BITS);
  return { ...make({ ...simple(size, align, askedHere !== 0), recordRequires }), offsets };
}
