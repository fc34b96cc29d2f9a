// The comments that generated files share, without the marks that make a comment in any one language.

import { spell } from "../../core/layout/spelling.js";
import { commentLines, sanitize } from "../../core/render/source-text.js";
import type { FileFacts, LeftOut } from "./code.js";
import { type EncodedField, innermost } from "./plan.js";

/** It is one word, so that no formatter breaks it. Files of format 1 have no such mark. */
export const FORMAT_MARK = "truelayout-repack-format:2";

export function openingLines({ origin, machine, format }: FileFacts, leftOut: readonly LeftOut[]): string[] {
  const lines = [
    `Reads and writes the types of ${sanitize(origin)} as ${sanitize(machine)} lays them out.`,
    `Written by 'truelayout repack'. Do not edit.${format > 1 ? ` (${FORMAT_MARK})` : ""}`,
  ];
  if (leftOut.length === 0) return lines;
  const entries = leftOut.flatMap(({ name, reason }) =>
    commentLines(reason.startsWith(name) ? reason : `${name}: ${reason}`).map(
      (line, index) => (index === 0 ? "  " : "      ") + line,
    ),
  );
  return [...lines, "", "These types have no code:", ...entries];
}

/** Tells what a member is in C, where its type in the script does not. */
export function remarkOn({ value, member }: EncodedField, staysBytes: boolean): string | null {
  const held = innermost(value);
  const type = commentLines(spell(member.type), Number.POSITIVE_INFINITY).join("");
  if (held.kind === "record") return null;
  if (staysBytes)
    return `${type}, as ${held.kind === "float" && held.format ? `the bytes of the ${held.format} format` : "bytes"}`;
  if (held.kind === "integer" && held.role === "address") return `${type}, as an address`;
  const order = "isSwapped" in held ? `, ${held.order}-endian` : "";
  return (member.bitField ? `${type} : ${value.bits}` : type) + order;
}
