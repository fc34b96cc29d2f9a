// Whether a declaration says that its symbol is exported from a shared library, or hidden in it.

import { readAttributes } from "./attributes.js";
import type { Directive } from "./directives.js";
import { type Entity, isMember } from "./entities.js";
import type { Item } from "./tree.js";

export type StatedVisibility = "exported" | "protected" | "hidden";

export class VisibilityReader {
  /** Each offset at which `#pragma GCC visibility` takes effect, in order. */
  private readonly changes: { start: number; visibility: StatedVisibility | null }[] = [];

  constructor(directives: readonly Directive[]) {
    const stack: StatedVisibility[] = [];
    for (const { name, operands, token } of directives) {
      const [vendor, pragma, action, , value] = operands.map(({ text }) => text);
      if (name !== "pragma" || vendor !== "GCC" || pragma !== "visibility") continue;
      if (action === "push") stack.push(visibilityCalled(value));
      else stack.pop();
      this.changes.push({ start: token.start, visibility: stack.at(-1) ?? null });
    }
  }

  /** An entity's own attribute counts first, then that of its class, that of its namespace, and a pragma. */
  of(entity: Entity): StatedVisibility | null {
    const [first] = entity;
    const { classAttributes, namespaceAttributes } = first.scope;
    const own = entity.flatMap(({ attributes }) => attributes);
    return (
      visibilityIn([...own, ...(isMember(first) ? classAttributes : []), ...namespaceAttributes]) ??
      this.changes.findLast(({ start }) => start < first.name.start)?.visibility ??
      null
    );
  }
}

function visibilityIn(phrases: readonly Item[]): StatedVisibility | null {
  for (const { name, argument } of readAttributes(phrases)) {
    if (name === "dllexport" || name === "dllimport") return "exported";
    if (name === "visibility") return visibilityCalled(argument?.[0]?.text.slice(1, -1));
  }
  return null;
}

function visibilityCalled(word: string | undefined): StatedVisibility {
  if (word === "protected") return word;
  return word === "hidden" || word === "internal" ? "hidden" : "exported";
}
