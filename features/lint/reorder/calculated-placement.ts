// lint has no layout rules of its own. Every trial order is laid out here, by the calculator in targets/.
import { known } from "../../../core/cly/shapes.js";
import {
  type Annotations,
  type FieldRequest,
  NoLayout,
  type Oracle,
  type RecordRequest,
  type TypeFigures,
} from "../../../core/layout/request.js";
import type { Placement } from "../api/view.js";

export type CalculatedField = FieldRequest<TypeFigures>;

export const NO_ANNOTATIONS: Annotations = { align: 0, hasBareAlign: false, packed: false, pack: 0 };
/** An oracle is told the number of each type that it lays out, but the calculator does not use it. */
export const NO_ID = -1;
/** The end of an order that is too large for the target. It is worse than every real end. */
const OVERFLOW_END_BITS = 2 ** 53;

/** Places fields from an offset on. `end` is the first free byte after them, in bits. */
export function placeFrom(
  calculator: Oracle,
  startBits: number,
  fields: readonly CalculatedField[],
  annotations = NO_ANNOTATIONS,
): { offsets: readonly number[]; end: number } {
  // An array of chars fills the space before the fields, and an empty one after them shows where they end.
  const char = calculator.layOut({ kind: "scalar", scalar: "char" }, NO_ID);
  const chars = (size: number): CalculatedField => ({
    type: { ...char, size },
    named: true,
    width: null,
    annotations: NO_ANNOTATIONS,
  });
  const request = { kind: "struct" as const, fields: [chars(startBits), ...fields, chars(0)], annotations };
  const offsets = layOutOrNull(calculator, request)?.offsets ?? [];
  return { offsets: offsets.slice(1, -1), end: offsets.at(-1) ?? OVERFLOW_END_BITS };
}

/** The placement of a cly record. `record` is the request that the evaluator made for it. */
export function calculatedPlacement(calculator: Oracle, record: RecordRequest<TypeFigures>): Placement {
  const pick = (members: readonly number[]): CalculatedField[] => members.map((index) => known(record.fields[index]));
  // The record's packing applies to a part of it too, but its alignment does not.
  const annotations = { ...record.annotations, align: 0, hasBareAlign: false };
  const alignments: number[] = [];
  return {
    startBits: 0,
    alignmentOf(member) {
      alignments[member] ??=
        layOutOrNull(calculator, { ...record, fields: pick([member]), annotations })?.fieldAlign ?? 8;
      return alignments[member];
    },
    endAfter: (startBits, members) => placeFrom(calculator, startBits, pick(members), annotations).end,
    sizeOf: (order) => layOutOrNull(calculator, { ...record, fields: pick(order) })?.size ?? null,
  };
}

/** A trial order may be too large for a small target. */
function layOutOrNull(calculator: Oracle, request: RecordRequest<TypeFigures>): TypeFigures | null {
  try {
    return calculator.layOut(request, NO_ID);
  } catch (error) {
    if (error instanceof NoLayout) return null;
    throw error;
  }
}
