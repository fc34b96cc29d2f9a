import { Attribute, Tag } from "./constants.js";
import type { Entry } from "./entry.js";
import type { NodeGraph } from "./node-graph.js";
import { Field, NONE } from "./nodes.js";

const IDENTIFYING = [Attribute.ByteSize, Attribute.DeclFile, Attribute.DeclLine, Attribute.DeclColumn];

/**
 * For `typedef union {...} T __attribute__((transparent_union))`, gcc copies the union and lists no members in the
 * copy. This finds the original, which has the same source location. It is there if unused types were kept.
 */
export function originalOfUnion(copy: number, graph: NodeGraph): Entry | null {
  const { nodes } = graph;
  const entry = graph.entryOf(copy);
  if (entry.tag !== Tag.UnionType || entry.firstChild() !== null || !entry.has(Attribute.DeclLine)) return null;
  const unit = nodes.get(copy, Field.Unit);
  // One macro may define several unions at one location. The original is the nearest before its copy.
  for (let node = copy - Field.Size; node >= 0 && nodes.get(node, Field.Unit) === unit; node -= Field.Size) {
    if (nodes.get(node, Field.Tag) !== Tag.UnionType || nodes.get(node, Field.Links) === NONE) continue;
    const other = graph.entryOf(node);
    const isSame = IDENTIFYING.every((attribute) => other.number(attribute) === entry.number(attribute));
    if (isSame && other.string(Attribute.Name) === entry.string(Attribute.Name)) return other;
  }
  return null;
}
