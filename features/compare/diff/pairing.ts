import { groupBy } from "../../../core/support/group.js";

export interface Pairing<Item> {
  /** In the order of `from`. */
  pairs: [Item, Item][];
  removed: Item[];
  added: Item[];
}

/**
 * Pairs items that have equal keys, in their order. The items that one function of `keys` leaves unpaired are tried with
 * the next. An item whose key is null is not paired by that function.
 */
export function pairUp<Item>(
  from: readonly Item[],
  to: readonly Item[],
  keys: readonly ((item: Item) => string | null)[],
): Pairing<Item> {
  const partners = new Map<Item, Item>();
  let removed = [...from];
  let added = [...to];
  for (const keyOf of keys) {
    if (removed.length === 0 || added.length === 0) break;
    const waiting = groupBy(added.toReversed(), keyOf);
    waiting.delete(null);
    const taken = new Set<Item>();
    for (const item of removed) {
      const partner = waiting.get(keyOf(item))?.pop();
      if (partner === undefined) continue;
      partners.set(item, partner);
      taken.add(partner);
    }
    removed = removed.filter((item) => !partners.has(item));
    added = added.filter((item) => !taken.has(item));
  }
  const pairs = from.flatMap((item): [Item, Item][] => {
    const partner = partners.get(item);
    return partner === undefined ? [] : [[item, partner]];
  });
  return { pairs, removed, added };
}
