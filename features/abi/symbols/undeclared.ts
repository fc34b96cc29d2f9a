// A library may export internal functions by accident. When it stops, that is told as one change, however many they are.

import { abridged } from "../../../core/support/abridge.js";
import { groupBy } from "../../../core/support/group.js";
import { type Change, reachOfSymbols } from "../change.js";

/** The subject of the group, by which an allow file matches each symbol in it. */
export const UNDECLARED_SYMBOLS = "(undeclared symbols)";

/** It comes after the allow file, since that may accept some of the symbols by name. */
export function groupUndeclared(changes: readonly Change[]): Change[] {
  const isUndeclared = ({ kind }: Change): boolean => kind === "undeclared-symbol-removed";
  const groups = [...groupBy(changes.filter(isUndeclared), ({ allowed }) => allowed).values()];
  const told = groups.flatMap((same): Change[] => {
    const names = [...new Set(same.map(({ subject }) => subject))];
    if (names.length === 1) return same;
    const message = `${names.length} symbols are removed that no header declared: ${abridged(names)}`;
    const group = { ...same[0], subject: UNDECLARED_SYMBOLS, message, location: null, reach: reachOfSymbols(names) };
    return [group, ...same.map((change) => ({ ...change, follows: group }))];
  });
  return [...changes.filter((change) => !isUndeclared(change)), ...told];
}
