// Compares where two versions of a function, or two compilers, put the same values.

import { createHash } from "node:crypto";
import {
  type Architecture,
  type FunctionDeclaration,
  isRecord,
  type Type,
  underlying,
} from "../../core/layout/model.js";
import { type CallPlacement, type Placement, placeName } from "../../core/layout/placement.js";
import { dataBytes, leavesOf, MAX_ITEMIZED_BYTES } from "./leaves.js";
import { describePlacement, parameterTypes } from "./report/wording.js";

export type Call = Pick<FunctionDeclaration, "type" | "thisType"> & CallPlacement;

export interface Move {
  /** The index among the call's parameters, where a method's first is `this`. Null for the result. */
  parameter: number | null;
  /** Phrases such as "in xmm0" and "by reference in rcx". */
  from: string;
  to: string;
}

/** The values whose places are known on both sides, and differ. */
export function movesBetween(from: Call, to: Call, architecture: Architecture | null): Move[] {
  const valuesOf = (call: Call) => [
    ...parameterTypes(call).map((type, at) => ({
      type,
      placement: call.parameters[at],
      parameter: at as number | null,
    })),
    { type: call.type.returns, placement: call.result, parameter: null },
  ];
  const later = valuesOf(to);
  return valuesOf(from).flatMap(({ type, placement, parameter }) => {
    const other = later.find((each) => each.parameter === parameter);
    if (!placement?.pieces || !other?.placement?.pieces) return [];
    if ([type, other.type].some((each) => underlying(each).kind === "void")) return [];
    if (isPlacedAlike([placement, other.placement], [type, other.type], architecture)) return [];
    const role = { architecture, isResult: parameter === null, asPhrase: true };
    return {
      parameter,
      from: describePlacement(placement, type, role),
      to: describePlacement(other.placement, other.type, role),
    };
  });
}

/** Only the bytes that hold data on both sides count, so a member that is added in padding moves nothing by itself. */
function isPlacedAlike(
  [a, b]: readonly [Placement, Placement],
  types: readonly [Type, Type],
  architecture: Architecture | null,
): boolean {
  if (a.byReference !== b.byReference) return false;
  const size = (types[0].sizeBits ?? 0) / 8;
  if (a.byReference || types[0].sizeBits !== types[1].sizeBits) return namesOf(a) === namesOf(b);
  const [isOld = [], isNew = []] = types.map((type) =>
    dataBytes(leavesOf(type, architecture), Math.min(size, MAX_ITEMIZED_BYTES)),
  );
  return isOld.every(
    (isData, offset) => !isData || !isNew[offset] || placeOfByte(a, offset) === placeOfByte(b, offset),
  );
}

function namesOf({ pieces }: Placement): string {
  return pieces?.map(placeName).join() ?? "";
}

function placeOfByte({ pieces }: Placement, offset: number): string | undefined {
  const piece = pieces?.find(
    ({ offsetBits, sizeBits }) => offsetBits <= 8 * offset && 8 * offset < offsetBits + sizeBits,
  );
  if (piece?.stackOffset === undefined) return piece && placeName(piece);
  return placeName({ stackOffset: piece.stackOffset + offset - piece.offsetBits / 8 });
}

const shapes = new WeakMap<Type, string>();

/**
 * A digest that is the same for two types when nothing that the model holds could make a compiler pass them differently.
 * Names, signs and what a pointer points to do not count.
 */
export function shapeOf(type: Type): string {
  let shape = shapes.get(type);
  if (shape === undefined) {
    // In a damaged file a record may contain itself.
    shapes.set(type, "");
    shape = createHash("sha1").update(describeShape(type)).digest("base64");
    shapes.set(type, shape);
  }
  return shape;
}

function describeShape(given: Type): string {
  const type = underlying(given);
  const size = `${given.sizeBits} ${given.alignBits}`;
  if (type.kind === "array") return `${size} ${type.vector} [${shapeOf(type.element)}]`;
  if (type.kind === "scalar" && /float|complex/.test(type.encoding))
    return `${size} ${type.encoding} ${type.floatFormat}`;
  if (!isRecord(type)) return `${size} ${type.kind === "pointer"}`;
  if (type.passing === "by-address") return `${size} by address`;
  const bases = type.bases.map((base) => `${base.offsetBits} ${shapeOf(base.type)}`);
  const members = type.members.map(
    (each) => `${each.offsetBits} ${each.sizeBits} ${each.bitField} ${each.alignBits} ${shapeOf(each.type)}`,
  );
  return `${size} ${type.kind === "union"} ${type.microsoftResult} {${bases}} {${members}}`;
}

/** Whether any parameter or the result has another shape. */
export function isReshaped(from: FunctionDeclaration["type"], to: FunctionDeclaration["type"]): boolean {
  const [a = [], b = []] = [from, to].map(({ parameters, returns }) => [returns, ...parameters].map(shapeOf));
  return (from.convention ?? to.convention) !== (to.convention ?? from.convention) || a.join() !== b.join();
}
