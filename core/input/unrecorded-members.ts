import type { LayoutSet } from "../layout/model.js";
import { abridged } from "../support/abridge.js";
import type { Warning } from "../support/warnings.js";
import { matchesAny } from "../support/wildcard.js";
import { isSystemType } from "./scope/system-types.js";

/**
 * gcc leaves the members of a transparent union out of a binary's debug info. glibc has such unions, which get a warning
 * only when `askedNames` has them.
 */
export function unrecordedMembers(set: LayoutSet, askedNames: readonly string[]): Warning[] {
  const types = set.types
    .filter((type) => type.kind === "union" && type.members.length === 0 && (type.sizeBits ?? 0) > 8)
    .filter((type) => (askedNames.length > 0 ? matchesAny(askedNames, type.name ?? "") : !isSystemType(type, set)))
    .map(({ name }) => name ?? "");
  if (types.length === 0) return [];
  const text = `the debug info lists no members for ${abridged(types)}, as gcc does for a transparent union. Read the source, or compile with -fno-eliminate-unused-debug-types.`;
  return [{ code: "unrecorded-members", text, types }];
}
