// Programs import from a DLL by ordinal only where a .def file has fixed the ordinal. The linker numbers the other exports
// in the order of their names, without gaps, and programs import those by name. The DLL does not say which are which, so
// an ordinal that moves is a break when no linker would have chosen it.

import type { ExportedSymbol } from "../../../core/layout/model.js";
import { plural } from "../../../core/support/printable.js";
import { type Change, UNREACHED } from "../change.js";
import type { SurfacePair } from "../load/surfaces.js";
import { fileNameOf, symbolsOf } from "../surface.js";
import type { SymbolMatch } from "./match.js";
import { symbolChange } from "./removals.js";

export function ordinalChanges({ before, after }: SurfacePair, { pairs, added, lost }: SymbolMatch): Change[] {
  const moved = pairs.filter(([a, b]) => a.ordinal !== null && b.ordinal !== null && a.ordinal !== b.ordinal);
  if (moved.length === 0) return [];
  const [old, now] = [symbolsOf(before.api), symbolsOf(after.api)];
  const [movedFrom, movedTo] = [moved.map(([a]) => a), moved.map(([, b]) => b)];
  const [freeBefore, freeAfter] = [linkerNumbered(movedFrom, old), linkerNumbered(movedTo, now)];
  let fixed = moved.filter(([a, b]) => !freeBefore.has(a) || !freeAfter.has(b));
  // A linker keeps its numbers as long as the list of exports stays the same.
  if (fixed.length + added.length + lost.length === 0) fixed = moved;
  const changes = fixed.map(([a, b]) => ({
    ...symbolChange(a, "ordinal-changed", true, `ordinal ${a.ordinal} → ${b.ordinal}`),
    from: a.ordinal,
    to: b.ordinal,
  }));
  if (fixed.length === moved.length) return changes;
  // New exports that are out of order suggest a .def file that fixes every ordinal.
  const review = fixed.length === 0 && linkerNumbered([...movedTo, ...added], now).size < moved.length + added.length;
  const message = `the linker ${review ? "may have" : "has"} renumbered ${plural(moved.length - fixed.length, "export")}, which matters only to programs that import by ordinal`;
  const subject = fileNameOf(after.api.soname ?? after.name);
  return [
    ...changes,
    { kind: "ordinal-changed", subject, breaking: false, review, message, location: null, reach: UNREACHED },
  ];
}

/** The largest part of `candidates` that a linker could have numbered. */
function linkerNumbered(candidates: readonly ExportedSymbol[], all: readonly ExportedSymbol[]): Set<ExportedSymbol> {
  const taken = new Set([0, ...all.map(({ ordinal }) => ordinal)]);
  const gapless = candidates
    .filter(({ name, ordinal }) => !name.startsWith("#") && taken.has((ordinal ?? 0) - 1))
    .sort((a, b) => (a.ordinal ?? 0) - (b.ordinal ?? 0));
  // The model's name for a stdcall function lacks the underscore that the linker may have sorted it by.
  const [plain, decorated] = [
    longestAscending(gapless, ({ name }) => name),
    longestAscending(gapless, ({ name }) => (/^\w+@\d+$/.test(name) ? `_${name}` : name)),
  ];
  return new Set(plain.length >= decorated.length ? plain : decorated);
}

/** The longest subsequence whose keys ascend, in reverse. */
function longestAscending<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[] {
  interface Link {
    item: Item;
    key: string;
    previous: Link | undefined;
  }
  // For each length, the subsequence of that length that has the lowest last key.
  const ends: Link[] = [];
  for (const item of items) {
    const key = keyOf(item);
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((ends[middle]?.key ?? "") < key) low = middle + 1;
      else high = middle;
    }
    ends[low] = { item, key, previous: ends[low - 1] };
  }
  const longest: Item[] = [];
  for (let link = ends.at(-1); link !== undefined; link = link.previous) longest.push(link.item);
  return longest;
}
