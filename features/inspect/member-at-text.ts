// Prints what `--at` found, a line for each member or gap that covers the byte.

import { formatBits } from "../../core/render/figures.js";
import { printable } from "../../core/support/printable.js";
import type { OffsetLookup, OffsetMatch } from "./member-at.js";

const GAP_NAMES = {
  hole: "a hole",
  tail: "tail padding",
  unknown: "a virtual base, a part of unknown size, or padding",
};

/** `titles` name the inputs. They are shown only when there are several. */
export function offsetText(lookups: readonly OffsetLookup[], titles: readonly string[]): string {
  const blocks = lookups.map(({ input, type, sizeBits, offsetBits, matches }) => {
    const offset = offsetBits / 8;
    const heading = `${type} at ${offset} (0x${offset.toString(16)})${titles.length > 1 ? `, in ${titles[input]}` : ""}:`;
    const nothing = sizeBits === null ? "the size is unknown" : `past the end, since the size is ${sizeBits / 8}`;
    const lines = matches.length === 0 ? [nothing] : matches.map((match) => matchText(match, offsetBits));
    return [heading, ...lines.map((line) => `    ${line}`)].map((line) => `${printable(line)}\n`).join("");
  });
  return blocks.join("\n");
}

function matchText({ kind, path, type, offsetBits, sizeBits, after }: OffsetMatch, askedBits: number): string {
  const byte = Math.floor(offsetBits / 8);
  const extent = `${formatBits(sizeBits)} at ${kind === "bit-field" || offsetBits % 8 ? `${byte}:${offsetBits % 8}` : byte}`;
  if (kind === "member" || kind === "bit-field") {
    const into = kind === "member" && askedBits > offsetBits ? ` + ${(askedBits - offsetBits) / 8}` : "";
    return `${path || "(unnamed)"}${into}  (${type}, ${extent})`;
  }
  return `${GAP_NAMES[kind]}${path && ` in ${path}`}${after === null ? "" : `, after ${after}`}  (${extent})`;
}
