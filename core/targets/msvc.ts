// The rules of Microsoft's own compiler, as its recorded results show them.
import type { Oracle, RecordRequest, TypeFigures, TypeRequest } from "../layout/request.js";
import type { MicrosoftAbi } from "./abis.js";
import { EMPTY_RECORD_BITS, effectivePack, placeFields } from "./microsoft-record.js";
import { alignDividing, explicitAlign, limitedByPack, roundUp, type SizeAndAlign, scalarLayout } from "./scalars.js";

export function msvcRules(abi: MicrosoftAbi): Oracle {
  return { layOut: (request) => layOut(abi, request) };
}

function fromScalar({ size, align }: SizeAndAlign): TypeFigures {
  return { size, fieldAlign: align, pointerAlign: align, requiredAlign: 8, offsets: null };
}

// An explicit alignment can only raise a type's alignment, and packing never lowers it. Case: required-alignment.
function withRaisedAlign(type: TypeFigures, align: number): TypeFigures {
  return { ...type, fieldAlign: Math.max(type.fieldAlign, align), requiredAlign: Math.max(type.requiredAlign, align) };
}

function layOut(abi: MicrosoftAbi, request: TypeRequest<TypeFigures>): TypeFigures {
  switch (request.kind) {
    case "scalar":
      return fromScalar(scalarLayout(abi, request.scalar));
    case "opaque":
      return request.figures;
    case "typedef":
      return withRaisedAlign(request.inner, explicitAlign(abi, request.annotations));
    case "array":
      return { ...request.element, size: request.element.size * request.length, offsets: null };
    case "enum":
      // An enum is an int, whatever its values. Case: enum-widths.
      return withRaisedAlign(fromScalar(scalarLayout(abi, "int")), explicitAlign(abi, request.annotations));
    case "struct":
    case "union":
      return layOutRecord(abi, request);
  }
}

function layOutRecord(abi: MicrosoftAbi, { kind, fields, annotations }: RecordRequest<TypeFigures>): TypeFigures {
  const pack = annotations.packed ? 8 : effectivePack(abi, annotations.pack);
  let requiredAlign = Math.max(8, explicitAlign(abi, annotations));
  const aligned = fields.map(({ type, width, annotations: own }) => {
    const required = Math.max(type.requiredAlign, explicitAlign(abi, own));
    // A bit-field's explicit alignment sets its offset, but an enclosing record's packing can lower it. Case: aligned-bit-field.
    if (width === null) requiredAlign = Math.max(requiredAlign, required);
    return { size: type.size, width, align: Math.max(limitedByPack(type.fieldAlign, own.packed ? 8 : pack), required) };
  });
  const { offsets, end, nonBitFieldAlign, bitFieldAlign } = placeFields(aligned, kind === "union");
  const fieldAlign = Math.max(requiredAlign, nonBitFieldAlign, bitFieldAlign);
  // For that reason, the size need not be a multiple of the alignment. Case: aligned-bit-field.
  const sizeAlign = Math.max(requiredAlign, nonBitFieldAlign, limitedByPack(bitFieldAlign, pack));
  let size = roundUp(end, sizeAlign);
  if (size === 0) {
    // Case: empty-record.
    const isUnionOfArrays = kind === "union" && fields.some(({ width }) => width === null);
    size = isUnionOfArrays ? fieldAlign : Math.max(EMPTY_RECORD_BITS, requiredAlign);
  }
  return { size, fieldAlign, pointerAlign: alignDividing(sizeAlign, size), requiredAlign, offsets };
}
