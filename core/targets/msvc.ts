// The rules of Microsoft's own compiler, as its recorded results show them.
import type { Oracle, RecordRequest, TypeFigures, TypeRequest } from "../layout/request.js";
import type { MicrosoftAbi } from "./abis.js";
import { EMPTY_RECORD_BITS, packInForce, placeFields } from "./microsoft-record.js";
import { askedAlign, capped, dividing, roundUp, type SizeAndAlign, scalarLayout } from "./scalars.js";

export function msvcRules(abi: MicrosoftAbi): Oracle {
  return { layOut: (request) => layOut(abi, request) };
}

function plain({ size, align }: SizeAndAlign): TypeFigures {
  return { size, fieldAlign: align, pointerAlign: align, requiredAlign: 8, offsets: null };
}

// An alignment only ever raises, and what it asks for survives any packing. Case: required-alignment.
function raised(type: TypeFigures, align: number): TypeFigures {
  return { ...type, fieldAlign: Math.max(type.fieldAlign, align), requiredAlign: Math.max(type.requiredAlign, align) };
}

function layOut(abi: MicrosoftAbi, request: TypeRequest<TypeFigures>): TypeFigures {
  switch (request.kind) {
    case "scalar":
      return plain(scalarLayout(abi, request.scalar));
    case "opaque":
      return request.figures;
    case "typedef":
      return raised(request.inner, askedAlign(abi, request.annotations));
    case "array":
      return { ...request.element, size: request.element.size * request.length, offsets: null };
    case "enum":
      // An enum is an int, whatever its values. Case: enum-widths.
      return raised(plain(scalarLayout(abi, "int")), askedAlign(abi, request.annotations));
    case "struct":
    case "union":
      return layOutRecord(abi, request);
  }
}

function layOutRecord(abi: MicrosoftAbi, { kind, fields, annotations }: RecordRequest<TypeFigures>): TypeFigures {
  const pack = annotations.packed ? 8 : packInForce(abi, annotations.pack);
  let requiredAlign = Math.max(8, askedAlign(abi, annotations));
  const aligned = fields.map(({ type, width, annotations: own }) => {
    const required = Math.max(type.requiredAlign, askedAlign(abi, own));
    // A bit-field's alignment places it, but does not survive the packing of an outer record. Case: aligned-bit-field.
    if (width === null) requiredAlign = Math.max(requiredAlign, required);
    return { size: type.size, width, align: Math.max(capped(type.fieldAlign, own.packed ? 8 : pack), required) };
  });
  const { offsets, end, plainAlign, bitFieldAlign } = placeFields(aligned, kind === "union");
  const fieldAlign = Math.max(requiredAlign, plainAlign, bitFieldAlign);
  // So the size need not be a multiple of the alignment. Case: aligned-bit-field.
  const sizeAlign = Math.max(requiredAlign, plainAlign, capped(bitFieldAlign, pack));
  let size = roundUp(end, sizeAlign);
  if (size === 0) {
    // Case: empty-record.
    const isUnionOfArrays = kind === "union" && fields.some(({ width }) => width === null);
    size = isUnionOfArrays ? fieldAlign : Math.max(EMPTY_RECORD_BITS, requiredAlign);
  }
  return { size, fieldAlign, pointerAlign: dividing(sizeAlign, size), requiredAlign, offsets };
}
