// Finds the cause of the offsets and the size that differ in one record. A member of the wrong size moves all that
// follows it, and those moves are not mismatches of their own.

import { flatMembers } from "../../../core/layout/members.js";
import type { Member, RecordType } from "../../../core/layout/model.js";
import { spell } from "../../../core/layout/spelling.js";
import { formatBits } from "../../../core/render/figures.js";
import { abridged } from "../../../core/support/abridge.js";
import { groupBy } from "../../../core/support/group.js";
import { isPaddingName } from "../../compare/diff/binding-names.js";
import { type Site, WHOLE_TYPE } from "../../compare/diff/findings.js";
import { describePath } from "../../compare/diff/steps.js";
import type { Ruling } from "./values.js";
import { contrast, offsetText } from "./wording.js";

const MAX_COMPARED = 2000;

const inC = (site: Site): number => site.offsets[0] ?? 0;
const inBinding = (site: Site): number => site.offsets[1] ?? 0;

/** `causes` are the members that are wrong in themselves, and `moved` those whose offsets differ. */
export function explainDisplacement(
  records: readonly [c: RecordType, binding: RecordType],
  moved: readonly Site[],
  causes: readonly Site[],
): (Ruling & { site: Site }) | null {
  if (moved.length === 0) return null;
  const sorted = moved.toSorted((a, b) => inC(a) - inC(b));
  // One of two members that change places may keep its offset, when the other lands in what was padding.
  const all = [...moved, ...unmovedMembers(records, [...moved, ...causes])].sort((a, b) => inC(a) - inC(b));
  const apart = all.filter(({ union }) => union === null);
  for (const site of apart.slice(0, MAX_COMPARED)) {
    const overtakers = apart.filter((other) => inC(other) > inC(site) && inBinding(other) < inBinding(site));
    const [first] = overtakers.sort((a, b) => inBinding(a) - inBinding(b));
    if (first === undefined) continue;
    const [name, other] = [describePath(site.path), describePath(first.path)];
    const shown = inC(site) === inBinding(site) ? first : site;
    const text = `${name} and ${other} have changed places: the offset of ${describePath(shown.path)} is ${offsets(shown)}`;
    return { kind: "member-order", text, site };
  }
  const [site] = sorted;
  const precedes = ({ offsets: [c, binding] }: Site): boolean =>
    site !== undefined && (c === null ? (binding ?? 0) <= inBinding(site) : c <= inC(site));
  if (site === undefined || causes.some(precedes)) return null;
  return { kind: "offset", text: `the offset is ${offsets(site)}${alignmentHint(site.members)}`, site };
}

/** Members that only one side has. Those that follow each other are one mismatch, as when a binding is a release behind. */
export function explainLoneMembers(
  records: readonly [c: RecordType, binding: RecordType],
  sites: readonly Site[],
): (Ruling & { site: Site })[] {
  return records.flatMap((record, side) => {
    const own = sites.filter(({ members }) => members[side]);
    const lone = new Set(own.map(({ members }) => members[side]?.name));
    const others = flatMembers(record).filter(({ name }) => name !== null && !lone.has(name) && !isPaddingName(name));
    const membersBefore = ({ offsets }: Site): number =>
      others.filter(({ offsetBits }) => (offsetBits ?? 0) < (offsets[side] ?? 0)).length;
    return [...groupBy(own, membersBefore).values()].map(([site, ...rest]) => {
      const type = site.members[side]?.type;
      const first = `this member (${type ? `${spell(type)}, ` : ""}at offset ${offsetText(site.offsets[side] ?? 0)})`;
      const all =
        rest.length === 0 ? first : `${first}, and after it ${abridged(rest.map(({ path }) => describePath(path)))}`;
      return side === 0
        ? ({ kind: "member-missing", text: `the binding lacks ${all}`, site } as const)
        : ({ kind: "member-extra", text: `C lacks ${all}`, site } as const);
    });
  });
}

function unmovedMembers([c, binding]: readonly [RecordType, RecordType], others: readonly Site[]): Site[] {
  const taken = new Set(others.flatMap(({ members }) => members));
  const isFree = (member: Member): boolean =>
    !taken.has(member) && !!member.sizeBits && !isPaddingName(member.name ?? "_");
  const byPlace = new Map(binding.members.filter(isFree).map((each) => [`${each.offsetBits} ${each.sizeBits}`, each]));
  return c.members.filter(isFree).flatMap((member): Site[] => {
    const { name, offsetBits, sizeBits } = member;
    const partner = c.kind === "union" ? undefined : byPlace.get(`${offsetBits} ${sizeBits}`);
    const path = [{ kind: "member", name: name ?? "" } as const];
    return partner ? [{ ...WHOLE_TYPE, path, members: [member, partner], offsets: [offsetBits, offsetBits] }] : [];
  });
}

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
  const last = c.members.at(-1);
  if (last?.sizeBits === 0 && binding.members.at(-1)?.sizeBits)
    return `${sizes}; in C, the array ${last.name} takes no room`;
  if (!c.alignBits || !binding.alignBits || c.alignBits === binding.alignBits) return sizes;
  return `${sizes}; it is aligned to ${contrast(c.alignBits / 8, binding.alignBits / 8)}`;
}
