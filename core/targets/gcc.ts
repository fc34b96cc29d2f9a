// gcc's rules for scalars, typedefs, arrays and enums. Those for a record's fields are in gcc-record.ts.
import type { Oracle, TypeRequest } from "../layout/request.js";
import type { GccAbi } from "./abis.js";
import { type GccType, layOutGccRecord } from "./gcc-record.js";
import { alignDividing, enumLayout, explicitAlign, roundUp, type SizeAndAlign, scalarLayout } from "./scalars.js";

export function gccRules(abi: GccAbi): Oracle<GccType> {
  return { layOut: (request) => layOut(abi, request) };
}

function gccType(
  abi: GccAbi,
  { size, align }: SizeAndAlign,
  hasExplicitAlign: boolean,
  hasScalarMode: boolean,
): GccType {
  // On 32-bit x86, an 8-byte scalar is aligned less as a field, unless an attribute sets its alignment. Case: eight-byte-scalars.
  const fieldAlign = hasExplicitAlign || !hasScalarMode ? align : Math.min(align, abi.maxFieldAlign ?? align);
  const pointerAlign = alignDividing(fieldAlign, size);
  return {
    size,
    fieldAlign,
    pointerAlign,
    requiredAlign: 8,
    offsets: null,
    typeAlign: align,
    hasExplicitAlign,
    hasScalarMode,
  };
}

function layOut(abi: GccAbi, request: TypeRequest<GccType>): GccType {
  switch (request.kind) {
    case "scalar":
      return gccType(abi, scalarLayout(abi, request.scalar), false, true);
    case "opaque":
      return {
        ...request.figures,
        typeAlign: request.figures.fieldAlign,
        hasExplicitAlign: true,
        hasScalarMode: false,
      };
    case "typedef": {
      // A typedef takes an explicit alignment, even a lower one, and keeps its size. Case: typedef-alignment.
      const { inner } = request;
      const align = explicitAlign(abi, request.annotations);
      if (align === 0) return inner;
      const aligned = gccType(abi, { size: inner.size, align }, true, inner.hasScalarMode);
      aligned.pointerAlign = Math.min(align, inner.pointerAlign);
      return aligned;
    }
    case "array": {
      const { typeAlign, size, hasExplicitAlign, hasScalarMode } = request.element;
      // Today's gcc refuses elements aligned beyond their size; gcc 9 padded the whole array.
      return gccType(
        abi,
        { size: roundUp(size * request.length, typeAlign), align: typeAlign },
        hasExplicitAlign,
        hasScalarMode,
      );
    }
    case "enum":
      // gcc ignores an alignment on an enum. Case: aligned-enum.
      return gccType(abi, enumLayout(abi, request.bits, request.annotations.packed), false, true);
    case "struct":
    case "union": {
      const record = layOutGccRecord(abi, request);
      const type = gccType(abi, record, record.hasExplicitAlign, record.size === 64);
      type.offsets = record.offsets;
      return type;
    }
  }
}
