// Tells from a member's name whether its author has set it aside for later use.

import { wordsOf } from "../../../core/support/name-words.js";

const MARKERS = new Set(["reserved", "rsvd", "resv", "spare", "unused", "pad", "padding", "filler", "dummy", "future"]);
const ANY_MARKER = new RegExp([...MARKERS].join("|"), "i");
/** Words that say nothing of a member's purpose: prefixes such as `m_` and `dw`, and the names of types. */
const NEUTRAL = new Set(["m", "p", "lp", "dw", "w", "ptr", "pointer", "int", "bits", "abi", "for", "use", "expansion"]);

/** True for `reserved1`, `__pad0`, `dwReserved` and `_gtk_reserved4`, and false for `bytes_reserved` and `pad_left`. */
export function isReservedName(name: string): boolean {
  if (!ANY_MARKER.test(name)) return false;
  const words = wordsOf(name);
  if (!words.some((word) => MARKERS.has(word))) return false;
  // A library's prefix may come first, when the name also has an underscore in front or a number at its end.
  const own = words.length === 2 && words[1] === "reserved" && /^_|\d$/.test(name) ? words.slice(1) : words;
  return own.every((word) => MARKERS.has(word) || NEUTRAL.has(word));
}
