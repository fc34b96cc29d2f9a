// A record that only grows at its end breaks the programs that allocate it, and no others. Where programs do not seem to,
// its growth is a change to review.

import { mayHaveVirtualBases } from "../../../core/layout/members.js";
import { isRecord } from "../../../core/layout/model.js";
import { allocationTest } from "./allocation.js";
import type { ChangesByNode, NodeChange } from "./changes.js";
import type { TypeNode } from "./graph.js";
import { join } from "./joining.js";

export function reviewGrowth(byNode: ChangesByNode): void {
  const breaksOf = (node: TypeNode): NodeChange[] => (byNode.get(node) ?? []).filter(({ change }) => change.breaking);
  const grown = [...byNode.keys()].filter((node) => node.role === "record" && onlyGrows(node, byNode.get(node) ?? []));
  if (grown.length === 0) return;
  const whyNotAllocated = allocationTest([...byNode.keys()]);
  const reasons = new Map(grown.map((node) => [node, whyNotAllocated(node)]));
  // What a broken record holds by value is part of that break.
  const broken = new Set([...byNode.keys()].filter((node) => !reasons.get(node) && breaksOf(node).length > 0));
  for (const { outgoing, mayBePrivate } of broken) {
    for (const { site, child } of outgoing) {
      if (!site.behindPointer && reasons.get(child) && child.mayBePrivate === mayBePrivate) broken.add(child);
    }
  }
  for (const node of grown.filter((each) => !broken.has(each))) {
    const breaks = breaksOf(node);
    for (const { change } of breaks) [change.breaking, change.review] = [false, true];
    const size = breaks.find(isGrowth);
    if (size === undefined) continue;
    size.remark = `this breaks only programs that allocate it, and ${reasons.get(node)}`;
    join(
      size,
      breaks.filter((each) => each.difference.kind === "alignment"),
    );
  }
}

function isGrowth({ site, difference: { kind, from, to } }: NodeChange): boolean {
  return kind === "size" && site.path.length === 0 && Number(to) > Number(from);
}

function onlyGrows({ from: record }: TypeNode, all: readonly NodeChange[]): boolean {
  const breaks = all.filter(({ change }) => change.breaking);
  if (!isRecord(record) || !breaks.some(isGrowth)) return false;
  // Virtual bases lie after the members, so whatever is added moves them.
  if (mayHaveVirtualBases(record)) return false;
  // A stricter alignment alone may round the size up.
  if (all.every(({ change, site }) => site.path.length === 0 && !change.follows) && breaks.length > 1) return false;
  return breaks.every(({ site, difference: { kind, from, to } }) => {
    const isLastArray = site.path.length === 1 && !site.behindPointer && site.members[0] === record.members.at(-1);
    const isAtEnd = kind === "array-length" ? isLastArray : site.path.length === 0 && /^(size|alignment)$/.test(kind);
    return isAtEnd && Number(to) > Number(from);
  });
}
