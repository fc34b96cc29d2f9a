// Headers also define types for their own inline code, in a namespace such as `detail`. When nothing public leads to such
// a type, only a program that uses it against its author's wishes can break, so its changes are to review.

import { wordsOf } from "../../../core/support/name-words.js";
import type { ChangesByNode } from "./changes.js";
import type { TypeNode } from "./graph.js";

const INTERNAL_SCOPE = /\b_*(details?|impl|priv|private)_*::/;

export function reviewInternalTypes(byNode: ChangesByNode): void {
  const broken = [...byNode].filter(
    ([node, all]) => all.some(({ change }) => change.breaking) && isNamedInternal(node),
  );
  if (broken.length === 0) return;
  const exposed = new Set([...byNode.keys()].filter((node) => !isNamedInternal(node)));
  for (const { outgoing } of exposed) for (const { child } of outgoing) exposed.add(child);
  for (const each of broken.flatMap(([node, all]) => (exposed.has(node) ? [] : all))) {
    if (!each.change.breaking) continue;
    [each.change.breaking, each.change.review] = [false, true];
    each.remark = "its name says that it is internal, and nothing public leads to it";
  }
}

function isNamedInternal({ symbol, subject }: TypeNode): boolean {
  return symbol === null && (INTERNAL_SCOPE.test(subject) || wordsOf(subject).includes("internal"));
}
