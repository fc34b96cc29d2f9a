import { known } from "../../cly/shapes.js";
import {
  type Annotations,
  type FieldRequest,
  NoLayout,
  type Oracle,
  type RecordRequest,
  type TypeFigures,
} from "../../layout/request.js";
import type { Placement } from "../api/view.js";

const PLAIN: Annotations = { align: 0, alignMost: false, packed: false, pack: 0 };
/** The calculator does not look at a type's number. */
const NO_ID = -1;

/** Asks the calculator about records that hold some of a record's fields, under its packing. */
export function calculatedPlacement(oracle: Oracle, record: RecordRequest<TypeFigures>): Placement {
  const pick = (members: readonly number[]) => members.map((index) => known(record.fields[index]));
  const annotations = { ...record.annotations, align: 0, alignMost: false };
  const layOut = (kind: "struct" | "union", fields: FieldRequest<TypeFigures>[]) =>
    orNull(() => oracle.layOut({ kind, fields, annotations }, NO_ID));
  const char = oracle.layOut({ kind: "scalar", scalar: "char" }, NO_ID);
  const chars = (bits: number) => ({ type: { ...char, size: bits }, named: true, width: null, annotations: PLAIN });
  const alignments: number[] = [];
  return {
    startBits: 0,
    alignmentOf(member) {
      alignments[member] ??= layOut(record.kind, pick([member]))?.fieldAlign ?? 8;
      return alignments[member];
    },
    endAfter: (startBits, members) =>
      layOut("struct", [chars(startBits), ...pick(members), chars(0)])?.offsets?.at(-1) ?? 2 ** 53,
    sizeOf: (order) => orNull(() => oracle.layOut({ ...record, fields: pick(order) }, NO_ID).size),
  };
}

/** A trial order may be too large for a small target. */
function orNull<T>(calculate: () => T): T | null {
  try {
    return calculate();
  } catch (error) {
    if (error instanceof NoLayout) return null;
    throw error;
  }
}
