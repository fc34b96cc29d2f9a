// Applies a matcher to the types that a lint check would see, and describes what it finds as data.

import { isRecord, type SourceLocation } from "../../core/layout/model.js";
import { spell } from "../../core/layout/spelling.js";
import type { Subject } from "../lint/views/subjects.js";
import { memberLabel } from "../lint/wording.js";
import type { BuiltMatcher, QueryNode } from "./build-matcher.js";

/** A type or a member. */
export interface MatchedNode {
  /** "member", or a type's kind. */
  kind: string;
  name: string | null;
  /** The type, or the member's type, as C spells it. */
  type: string;
  sizeBits: number | null;
  /** Only a member has this. It counts from the start of the record that lists the member. */
  offsetBits?: number | null;
  location: SourceLocation | null;
}

export interface QueryMatch extends MatchedNode {
  /** A member, and a type with no name, have the path to them, such as `Packet.header`. */
  name: string;
  input: string;
  target: string;
  /** The nodes that `bind` named. */
  bound: Record<string, MatchedNode>;
}

export interface QueriedInput {
  name: string;
  subjects: readonly Subject[];
}

export function findMatches(inputs: readonly QueriedInput[], { matcher, appliesTo }: BuiltMatcher): QueryMatch[] {
  const matches: QueryMatch[] = [];
  for (const { name: input, subjects } of inputs) {
    for (const { name: typeName, instances } of subjects) {
      for (const { type, view } of instances) {
        const candidates: readonly QueryNode[] = appliesTo !== "member" ? [type] : isRecord(type) ? type.members : [];
        for (const node of candidates) {
          for (const hit of matcher.hits(node, view)) {
            const name = "kind" in node ? typeName : `${typeName}.${memberLabel(node)}`;
            const bound = Object.fromEntries(Object.entries(hit.bound).map(([key, each]) => [key, describe(each)]));
            const found = describe(node);
            const location = found.location ?? describe(type).location;
            matches.push({ ...found, name, location, input, target: view.target, bound });
          }
        }
      }
    }
  }
  return matches;
}

function describe(node: QueryNode): MatchedNode {
  const { sizeBits } = node;
  const name = "name" in node ? node.name : null;
  const location = "location" in node ? node.location : null;
  if ("kind" in node) return { kind: node.kind, name, type: spell(node), sizeBits, location };
  return { kind: "member", name, type: spell(node.type), sizeBits, offsetBits: node.offsetBits, location };
}
