// Drafting a type costs many times what scanning it does. A caller that will show only some types can say so, and the
// named types that it has no use for are then not drafted.

import type { DraftSet } from "../drafts.js";
import { isAliasTag, isDefinitionTag, isRecordTag, QUALIFIERS } from "./constants.js";
import type { Identity } from "./identity.js";
import type { NodeGraph, ScannedUnit } from "./node-graph.js";
import { Field, Flag, NONE } from "./nodes.js";
import type { References } from "./references.js";

/** Returns a test of whether a named type of the unit is to be listed. */
export function wantedRoots(
  { first, end }: ScannedUnit,
  { isWanted, withoutMemberTypedefs }: DraftSet,
  graph: NodeGraph,
  identity: Identity,
  references: References,
): (node: number) => boolean {
  if (isWanted === null) return (node) => !(withoutMemberTypedefs && isPlainMemberTypedef(node, graph));
  const reached = new Set<number>();
  for (let node = first; node < end; node += Field.Size) {
    const tag = graph.nodes.get(node, Field.Tag);
    if ((isDefinitionTag(tag) || isAliasTag(tag)) && isWanted(references.qualifiedName(node) ?? "")) reached.add(node);
  }
  for (const node of reached) {
    // The origin of an untagged record is the typedef that names it.
    for (const next of [...identity.targetsOf(node), graph.origin(node)]) if (next !== NONE) reached.add(next);
  }
  return (node) => reached.has(node);
}

/** Most of a C++ library's named types are like `vector<T>::iterator`. One that may name an untagged type is needed. */
function isPlainMemberTypedef(node: number, graph: NodeGraph): boolean {
  const { nodes } = graph;
  const [scope, link] = [nodes.get(node, Field.Scope), nodes.get(node, Field.Links)];
  if (!isAliasTag(nodes.get(node, Field.Tag)) || scope === NONE || !isRecordTag(nodes.get(scope, Field.Tag)))
    return false;
  const target = link === NONE ? NONE : graph.linkTarget(node, link);
  if (target === NONE) return true;
  const [tag, flags] = [nodes.get(target, Field.Tag), nodes.get(target, Field.Flags)];
  const isTagged = (flags & (Flag.Named | Flag.NamedByTypedef)) === Flag.Named;
  return isDefinitionTag(tag) ? isTagged : !(tag in QUALIFIERS);
}
