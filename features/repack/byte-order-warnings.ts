// Warns where a value may be read in the wrong byte order, since the result would look like any other number.

import type { ByteOrder } from "../../core/layout/model.js";
import { abridged } from "../../core/support/abridge.js";
import { message, option } from "../../core/support/message.js";
import type { Warn } from "../../core/support/warnings.js";
import type { Planner } from "./planner.js";

/** A typedef whose name suggests `harmlessOrder` is read rightly as it is. */
export function warnOfByteOrders(planner: Planner, harmlessOrder: ByteOrder | null, warn: Warn): void {
  const suggested = [...planner.suggestedOrders].filter(([, order]) => order !== harmlessOrder);
  const [first] = suggested;
  if (first !== undefined) {
    const names = abridged(suggested.map(([name]) => name));
    const text = message`values of ${names} are taken to be in the machine's byte order, although the name suggests a fixed one. To fix it, give ${option("byteOrder")} ${first.join("=")}.`;
    warn({ code: "suggested-byte-order", text });
  }
  if (planner.unswappedBitFields.size > 0) {
    const text = `a bit-field that covers parts of several bytes is read as its compiler lays it out, and not in the byte order given for it: ${abridged([...planner.unswappedBitFields])}.`;
    warn({ code: "bit-field-byte-order", text });
  }
}
