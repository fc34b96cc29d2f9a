// The sentences of the report. Each names C's side first.

import { isRecord, type Member, type Type, underlying } from "../../../core/layout/model.js";
import { spell } from "../../../core/layout/spelling.js";
import { formatBits } from "../../../core/render/figures.js";
import { kindOf } from "../../compare/diff/kinds.js";
import type { TypePair } from "./observation.js";

export function contrast(inC: string | number, inBinding: string | number): string {
  return `${inC} in C, and ${inBinding} in the binding`;
}

export function offsetText(bits: number): string {
  return bits % 8 === 0 ? String(bits / 8) : `${Math.floor(bits / 8)} (bit ${bits % 8})`;
}

/** As in `long (8 bytes) in C, and c_int (4 bytes) in the binding`. */
export function contrastSizes([c, binding]: TypePair, members: readonly (Member | null)[] = []): string {
  const [inC = "", inBinding = ""] = [c, binding].map((type, side) => {
    const member = members[side];
    if (member?.bitField) return `${spell(type)} (a bit-field of ${member.sizeBits} bits)`;
    return type.sizeBits === null ? spell(type) : `${spell(type)} (${formatBits(type.sizeBits)})`;
  });
  return contrast(inC, inBinding);
}

export function contrastKinds([c, binding]: TypePair): string {
  const hasVoid = [c, binding].some((type) => underlying(type).kind === "void");
  return hasVoid ? contrast(spell(c), spell(binding)) : contrast(withKind(c), withKind(binding));
}

function withKind(type: Type): string {
  const end = underlying(type);
  const kind = isRecord(end) ? end.kind : kindOf(end);
  const size = type.sizeBits === null ? "" : ` of ${formatBits(type.sizeBits)}`;
  return `${spell(type)} (${/^[aeio]/.test(kind) ? "an" : "a"} ${kind}${size})`;
}

/** Flags are easier to compare in hexadecimal. */
export function valueText(value: bigint): string {
  return value > 255n ? `${value} (0x${value.toString(16)})` : String(value);
}
