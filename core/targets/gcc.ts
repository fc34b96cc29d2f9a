// gcc's rules for everything but the placing of fields.
import type { Oracle, TypeRequest } from "../layout/request.js";
import type { GccAbi } from "./abis.js";
import { type GccType, layOutGccRecord } from "./gcc-record.js";
import { askedAlign, dividing, enumLayout, roundUp, type SizeAndAlign, scalarLayout } from "./scalars.js";

export function gccRules(abi: GccAbi): Oracle<GccType> {
  return { layOut: (request) => layOut(abi, request) };
}

function gccType(abi: GccAbi, { size, align }: SizeAndAlign, alignAsked: boolean, scalarLike: boolean): GccType {
  // On 32-bit x86, an 8-byte scalar is aligned less as a field, unless an attribute asked. Case: eight-byte-scalars.
  const fieldAlign = alignAsked || !scalarLike ? align : Math.min(align, abi.fieldAlignCap ?? align);
  const pointerAlign = dividing(fieldAlign, size);
  return { size, fieldAlign, pointerAlign, requiredAlign: 8, offsets: null, ownAlign: align, alignAsked, scalarLike };
}

function layOut(abi: GccAbi, request: TypeRequest<GccType>): GccType {
  switch (request.kind) {
    case "scalar":
      return gccType(abi, scalarLayout(abi, request.scalar), false, true);
    case "opaque":
      return { ...request.figures, ownAlign: request.figures.fieldAlign, alignAsked: true, scalarLike: false };
    case "typedef": {
      // A typedef takes the alignment asked for, even a lower one, and keeps its size. Case: typedef-alignment.
      const { inner } = request;
      const align = askedAlign(abi, request.annotations);
      if (align === 0) return inner;
      const realigned = gccType(abi, { size: inner.size, align }, true, inner.scalarLike);
      realigned.pointerAlign = Math.min(align, inner.pointerAlign);
      return realigned;
    }
    case "array": {
      const { ownAlign, size, alignAsked, scalarLike } = request.element;
      // Today's gcc refuses elements aligned beyond their size; gcc 9 padded the whole array.
      return gccType(abi, { size: roundUp(size * request.length, ownAlign), align: ownAlign }, alignAsked, scalarLike);
    }
    case "enum":
      // gcc ignores an alignment on an enum. Case: aligned-enum.
      return gccType(abi, enumLayout(abi, request.bits, request.annotations.packed), false, true);
    case "struct":
    case "union": {
      const record = layOutGccRecord(abi, request);
      const type = gccType(abi, record, record.alignAsked, record.size === 64);
      type.offsets = record.offsets;
      return type;
    }
  }
}
