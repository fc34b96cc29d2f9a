import { createColors } from "picocolors";
import { formatBits, formatLocation } from "../../core/render/figures.js";
import { printable } from "../../core/support/printable.js";
import { position } from "../lint/wording.js";
import type { MatchedNode, QueryMatch } from "./matches.js";

export interface TextOptions {
  colour: boolean;
  namesTargets: boolean;
}

/** A line for each match, which starts with its source location so that an editor can follow it, and one for each bound node. */
export function* matchesText(matches: readonly QueryMatch[], { colour, namesTargets }: TextOptions): Generator<string> {
  const { bold, cyan, dim } = createColors(colour);
  for (const match of matches) {
    const where = printable(formatLocation(match.location) || match.input);
    const target = namesTargets ? ` on ${printable(match.target)}` : "";
    yield `${dim(`${where}:`)} ${match.kind} ${bold(printable(match.name))}${sizeAndOffsetText(match)}${target}\n`;
    for (const [key, node] of Object.entries(match.bound)) {
      const label = node.kind === "member" ? `member ${node.name ?? "(unnamed)"}` : node.type;
      const own = node.location === null ? "" : ` ${dim(`at ${printable(formatLocation(node.location))}`)}`;
      yield `  ${cyan(`${printable(key)}:`)} ${printable(label)}${sizeAndOffsetText(node)}${own}\n`;
    }
  }
  yield `${matches.length} ${matches.length === 1 ? "match" : "matches"}.\n`;
}

function sizeAndOffsetText({ kind, type, sizeBits, offsetBits = null }: MatchedNode): string {
  const size = sizeBits === null ? "size unknown" : formatBits(sizeBits);
  if (kind !== "member") return ` (${size})`;
  return ` (${printable(type)}, ${size}${offsetBits === null ? "" : ` at ${position(offsetBits)}`})`;
}
