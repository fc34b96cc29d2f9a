// Marks the changes that only follow from a change in another type, so that the report tells each event once.

import { isRecord } from "../../../core/layout/model.js";
import { groupBy } from "../../../core/support/group.js";
import type { Change, ChangeKind } from "../change.js";
import type { ChangesByNode, NodeChange } from "./changes.js";
import type { TypeNode } from "./graph.js";

const SHAPE_KINDS: readonly ChangeKind[] = ["size-changed", "alignment-changed"];
const VTABLE_KINDS: readonly ChangeKind[] = [
  "vtable-size-changed",
  "virtual-added",
  "virtual-removed",
  "virtual-moved",
  "virtual-changed",
];

export function markConsequences(byNode: ChangesByNode): void {
  for (const [node, changes] of byNode) {
    if (node.role !== "record" || changes.length === 0) continue;
    markLayout(node, changes, byNode);
    markVtable(node, changes, byNode);
  }
}

/** The change in the size or the alignment of something that the node holds by value, and where the first such thing is. */
export function heldCause(node: TypeNode, byNode: ChangesByNode): { cause: Change; offsetBits: number } | undefined {
  const isShape = ({ change, site }: NodeChange): boolean =>
    SHAPE_KINDS.includes(change.kind) && site.path.length === 0;
  const inRecords = node.outgoing.flatMap(({ site, child }) => {
    const found = site.behindPointer ? undefined : byNode.get(child)?.find(isShape);
    return found === undefined ? [] : [{ cause: found.change, offsetBits: site.offsets[0] ?? 0 }];
  });
  const inTypedefs = (byNode.get(node) ?? [])
    .filter(({ change, site }) => change.breaking && site.named !== null && change.subject === site.named.type.name)
    .filter(({ site }) => !site.behindPointer)
    .map(({ change, site }) => ({ cause: change, offsetBits: site.offsets[0] ?? 0 }));
  return [...inRecords, ...inTypedefs].sort((a, b) => a.offsetBits - b.offsetBits)[0];
}

function markLayout(node: TypeNode, changes: readonly NodeChange[], byNode: ChangesByNode): void {
  const held = heldCause(node, byNode);
  if (held === undefined) return;
  const ownKinds: readonly ChangeKind[] = [
    "member-added",
    "member-removed",
    "member-changed",
    "base-added",
    "base-removed",
  ];
  if (changes.some(({ change }) => ownKinds.includes(change.kind))) return;
  const moves = changes.filter(({ difference }) => difference.kind === "offset");
  // A member before the cause has no reason to move, and neither has one that moves the other way than the rest.
  const directions = new Set(moves.map(({ difference }) => Number(difference.to) > Number(difference.from)));
  if (directions.size > 1 || moves.some(({ difference }) => Number(difference.from) < held.offsetBits)) return;
  for (const { change, site, difference } of changes) {
    if (difference.kind === "offset" || (SHAPE_KINDS.includes(change.kind) && site.path.length === 0))
      change.follows = held.cause;
  }
}

/** A class's vtable starts with that of its first base, so it repeats whatever happens there. */
function markVtable(node: TypeNode, changes: readonly NodeChange[], byNode: ChangesByNode): void {
  const inBases = node.outgoing
    .filter(
      ({ site, child }) =>
        site.members[0] === null && site.offsets[0] === 0 && !site.behindPointer && isRecord(child.from),
    )
    .flatMap(({ child }) => byNode.get(child) ?? [])
    .filter(({ change }) => VTABLE_KINDS.includes(change.kind));
  const growth = inBases.find(({ change }) => change.kind === "vtable-size-changed");
  const distance = ({ difference }: NodeChange): number => Number(difference.to) - Number(difference.from);
  const byName = groupBy(inBases, ({ difference: { kind, name } }) => `${kind} ${name}`);
  for (const each of inBases.length > 0 ? changes : []) {
    const { kind, name } = each.difference;
    const same = name === undefined ? undefined : byName.get(`${kind} ${name}`)?.[0];
    const isPushed =
      growth !== undefined && ["vtable-size", "virtual-slot"].includes(kind) && distance(each) === distance(growth);
    each.change.follows ??= (same ?? (isPushed ? growth : undefined))?.change;
  }
}
