// Finds items in a crate's document and in those of its dependencies.

import type { Documents } from "./document.js";
import type { CrateDocument, Id, Item } from "./rustdoc-json.js";

export interface Found {
  item: Item;
  document: CrateDocument;
}

const byPath = new WeakMap<CrateDocument, Map<string, Item>>();

/** An item of the standard library is not found, since that has no document. */
export function findItem(id: Id, document: CrateDocument, documents: Documents): Found | undefined {
  const item = document.index[id];
  if (item?.crate_id === 0) return { item, document };
  const summary = document.paths[id];
  const other = summary && documents.dependency(summary.path[0] ?? "");
  if (summary === undefined || other === undefined) return undefined;
  let items = byPath.get(other);
  if (items === undefined) {
    items = new Map();
    for (const [key, each] of Object.entries(other.paths)) {
      const own = other.index[key];
      if (each && own) items.set(`${each.kind} ${each.path.join("::")}`, own);
    }
    byPath.set(other, items);
  }
  const found = items.get(`${summary.kind} ${summary.path.join("::")}`);
  return found && { item: found, document: other };
}

export function pathOf({ item, document }: Found): string {
  return document.paths[item.id]?.path.join("::") ?? `#${item.id}::${item.name}`;
}
