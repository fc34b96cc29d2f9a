// Finds the cause of the offsets and the size that differ in one record. A member of the wrong size moves all that
// follows it, and those moves are not mismatches of their own.

import type { Member, RecordType } from "../../../core/layout/model.js";
import { formatBits } from "../../../core/render/figures.js";
import type { Site } from "../../compare/diff/findings.js";
import { describePath } from "../../compare/diff/steps.js";
import type { Ruling } from "./values.js";
import { contrast, offsetText } from "./wording.js";

/** `causes` are the members that are wrong in themselves, and `moved` those whose offsets differ. */
export function explainDisplacement(moved: readonly Site[], causes: readonly Site[]): (Ruling & { site: Site }) | null {
  const [inC, inBinding] = [(site: Site) => site.offsets[0] ?? 0, (site: Site) => site.offsets[1] ?? 0];
  const sorted = moved.toSorted((a, b) => inC(a) - inC(b));
  // Members of one union move together, so only those that are apart on both sides can have changed places.
  for (const site of sorted.length <= MAX_COMPARED ? sorted : sorted.slice(0, 1)) {
    const overtakers = sorted.filter((other) => inC(other) > inC(site) && inBinding(other) < inBinding(site));
    const [first] = overtakers.sort((a, b) => inBinding(a) - inBinding(b));
    if (first === undefined || site.union !== null || first.union !== null) continue;
    const [name, other] = [describePath(site.path), describePath(first.path)];
    const text = `${name} and ${other} have changed places: the offset of ${name} is ${offsets(site)}`;
    return { kind: "member-order", text, site };
  }
  const [site] = sorted;
  const precedes = ({ offsets: [c, binding] }: Site): boolean =>
    site !== undefined && (c === null ? (binding ?? 0) <= inBinding(site) : c <= inC(site));
  if (site === undefined || causes.some(precedes)) return null;
  return { kind: "offset", text: `the offset is ${offsets(site)}${alignmentHint(site.members)}`, site };
}

const MAX_COMPARED = 2000;

function offsets({ offsets: [c, binding] }: Site): string {
  return contrast(offsetText(c ?? 0), offsetText(binding ?? 0));
}

function alignmentHint([c, binding]: readonly (Member | null)[]): string {
  const [inC, inBinding] = [c?.alignBits ?? c?.type.alignBits, binding?.type.alignBits];
  if (c?.bitField || !inC || !inBinding || inC === inBinding) return "";
  return `, since it is aligned to ${contrast(inC / 8, inBinding / 8)}`;
}

export function describeSizes(c: RecordType, binding: RecordType): string {
  const sizes = `the ${c.kind} has ${contrast(formatBits(c.sizeBits ?? 0), formatBits(binding.sizeBits ?? 0))}`;
  if (!c.alignBits || !binding.alignBits || c.alignBits === binding.alignBits) return sizes;
  return `${sizes}; it is aligned to ${c.alignBits / 8} and to ${binding.alignBits / 8}`;
}
