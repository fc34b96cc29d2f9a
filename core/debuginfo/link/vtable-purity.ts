// gcc's debug info does not say which virtual functions are pure. An exported vtable does, by pointing to __cxa_pure_virtual for each.

import { canonicalName } from "../../layout/canonical-name.js";
import { mayHaveVirtualBases } from "../../layout/members.js";
import { isRecord, type Type } from "../../layout/model.js";
import { demangle } from "../demangle/demangle.js";
import type { MatchedSymbol } from "../exports/api-drafts.js";

/** Without virtual bases, only offset-to-top and the typeinfo pointer come before the first slot. */
const WORDS_BEFORE_SLOTS = 2;

export function markPureFunctions(types: Iterable<Type>, symbols: readonly MatchedSymbol[]): void {
  const byClass = new Map<string, readonly (boolean | null)[]>();
  for (const { symbol } of symbols) {
    const owner = symbol.pureWords && demangle(symbol.name)?.displayName.replace(/^vtable for /, "");
    if (owner && symbol.pureWords) byClass.set(canonicalName(owner), symbol.pureWords);
  }
  for (const type of byClass.size > 0 ? types : []) {
    if (!isRecord(type) || !type.vtable || mayHaveVirtualBases(type)) continue;
    const words = byClass.get(canonicalName(type.name ?? "")) ?? [];
    // An inherited function is one object in the base and in the class, so it is copied.
    type.vtable.functions = type.vtable.functions.map((each) => {
      const pure = each.slot === null ? null : (words[each.slot + WORDS_BEFORE_SLOTS] ?? null);
      return pure === null || each.pure !== undefined ? each : { ...each, pure };
    });
  }
}
