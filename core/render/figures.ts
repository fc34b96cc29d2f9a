// Formats sizes and source locations, so that the text and the page agree.

import type { Member, SourceLocation, Type } from "../layout/model.js";
import { plural } from "../support/printable.js";

/** Formats a number of bits as "3 bytes", "5 bits" or "3 bytes 5 bits". */
export function formatBits(bits: number): string {
  const [bytes, rest] = [Math.floor(bits / 8), bits % 8];
  if (rest === 0) return plural(bytes, "byte");
  return bytes === 0 ? plural(rest, "bit") : `${plural(bytes, "byte")} ${plural(rest, "bit")}`;
}

export function bytesOrUnknown(bits: number | null): string {
  return bits === null ? "?" : String(bits / 8);
}

export function sizeAndAlignment({ sizeBits, alignBits, alignInferred }: Type): string {
  const size = sizeBits === null ? "unknown" : sizeBits / 8;
  return `size: ${size}, align: ${alignBits === null ? "unknown" : alignBits / 8}${alignInferred ? " (inferred)" : ""}`;
}

export function formatLocation(location: SourceLocation | null): string {
  if (location === null) return "";
  return location.line === null ? location.file : `${location.file}:${location.line}`;
}

/** Says which discriminant selects a variant of a Rust enum. */
export function variantCase({ variant }: Member): string {
  if (!variant) return "";
  return variant.discriminant === null ? "any other discriminant" : `discriminant ${variant.discriminant}`;
}
