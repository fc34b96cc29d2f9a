// Many DSPs have bytes of 16 bits or more. Debug info counts in those bytes, and does not say how wide they are.

import type { Warning } from "../../support/warnings.js";
import type { DraftSet } from "../drafts.js";

/** The minimum widths that C allows. A type that seems narrower shows that the bytes are wide. */
const MIN_BITS: readonly (readonly [RegExp, number])[] = [
  [/^((un)?signed )?(short|int|short( unsigned)? int)$/, 16],
  [/^((un)?signed )?long( unsigned)?( int)?$/, 32],
  // Microchip's XC8 has a float of 24 bits.
  [/^(float|double)$/, 24],
];

export function byteWidthWarnings({ byteBits, machine, drafts }: DraftSet): Warning[] {
  if (byteBits !== 8) {
    const text = `this machine has ${byteBits}-bit bytes. Figures are shown in bits and in 8-bit bytes, so divide the latter by ${byteBits / 8} to get sizeof, offsetof and addresses.`;
    return [{ code: "wide-bytes", text }];
  }
  if (machine.architecture !== null) return [];
  for (const draft of drafts) {
    if (draft?.kind !== "scalar" || !draft.sizeBits) continue;
    const { name, sizeBits } = draft;
    if (!MIN_BITS.some(([names, bits]) => names.test(name) && sizeBits < bits)) continue;
    const text = `this machine's ${name} has the size ${sizeBits / 8}, so it seems to be word-addressed, with bytes of 16 bits or more. Figures in bytes count its own bytes. Figures in bits, and the places of bit-fields, are wrong.`;
    return [{ code: "unknown-byte-width", text }];
  }
  return [];
}
