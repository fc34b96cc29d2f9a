// The comments that generated files share, without any language's comment delimiters.

import { spell } from "../../core/layout/spelling.js";
import { commentLines, sanitize } from "../../core/render/source-text.js";
import type { FileInfo, SkippedType } from "./code.js";
import { baseElement, type EncodedField } from "./plan.js";

/** It is one word, so that no formatter breaks it. Files of format 1 have no such mark. */
export const FORMAT_MARK = "truelayout-repack-format:2";

export function bannerLines({ origin, machine, format }: FileInfo, skippedTypes: readonly SkippedType[]): string[] {
  const lines = [
    `Reads and writes the types of ${sanitize(origin)} as ${sanitize(machine)} lays them out.`,
    `Written by 'truelayout repack'. Do not edit.${format > 1 ? ` (${FORMAT_MARK})` : ""}`,
  ];
  if (skippedTypes.length === 0) return lines;
  const entries = skippedTypes.flatMap(({ name, reason }) =>
    commentLines(reason.startsWith(name) ? reason : `${name}: ${reason}`).map(
      (line, index) => (index === 0 ? "  " : "      ") + line,
    ),
  );
  return [...lines, "", "These types have no code:", ...entries];
}

/** The member's C type, for a comment beside its declaration in a script. */
export function memberComment({ value, member }: EncodedField, isRawBytes: boolean): string | null {
  const held = baseElement(value);
  const type = commentLines(spell(member.type), Number.POSITIVE_INFINITY).join("");
  if (held.kind === "record") return null;
  if (isRawBytes)
    return `${type}, as ${held.kind === "float" && held.format ? `the bytes of the ${held.format} format` : "bytes"}`;
  if (held.kind === "integer" && held.role === "address") return `${type}, as an address`;
  const order = "isSwapped" in held ? `, ${held.order}-endian` : "";
  return (member.bitField ? `${type} : ${value.bits}` : type) + order;
}
