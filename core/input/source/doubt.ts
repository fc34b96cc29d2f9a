// A doubt says that one type's figures may not be those of the user's own toolchain. It spreads to each type that holds
// that one, and then becomes a warning that names the types.

import { isRecord, type Type } from "../../layout/model.js";
import { abridged } from "../../support/abridge.js";
import { groupBy } from "../../support/group.js";
import { type Message, message, wordsFor } from "../../support/message.js";
import type { Warning } from "../../support/warnings.js";

export interface Doubt {
  type: Type;
  /** The code of the warning, such as `stand-in-differs`. */
  code: string;
  /** One or more sentences, the first in lower case. Doubts with the same reason share a warning. */
  reason: Message;
}

const MAX_NAMES_IN_TEXT = 100;

/** The types that are part of `type`'s own bytes. What it points to is not. */
export function heldParts(type: Type): Type[] {
  if (isRecord(type)) return [...type.bases, ...type.members].map((part) => part.type);
  if (type.kind === "array") return [type.element];
  return type.kind === "typedef" || type.kind === "qualified" ? [type.target] : [];
}

/** `roots` and all that they hold, with each type after its parts. */
export function heldTypes(roots: readonly Type[]): Type[] {
  const ordered: Type[] = [];
  const opened = new Set<Type>();
  const pending = roots.map((type) => ({ type, hasParts: false })).reverse();
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const { type, hasParts } = next;
    if (hasParts) ordered.push(type);
    if (opened.has(type)) continue;
    opened.add(type);
    pending.push({ type, hasParts: true });
    for (const part of heldParts(type)) pending.push({ type: part, hasParts: false });
  }
  return ordered;
}

/** One warning for each reason that concerns one of `roots`. `held` is `heldTypes(roots)`. */
export function warningsFrom(
  doubts: readonly Doubt[],
  roots: readonly Type[],
  held: readonly Type[],
  targetName: string,
): Warning[] {
  const holdings = held.flatMap((holder) => heldParts(holder).map((part) => ({ part, holder })));
  const holdingsOf = doubts.length === 0 ? null : groupBy(holdings, ({ part }) => part);
  return [...groupBy(doubts, ({ reason }) => wordsFor("library", reason)).values()].flatMap((same) => {
    const doubted = new Set(same.map(({ type }) => type));
    for (const type of doubted) for (const { holder } of holdingsOf?.get(type) ?? []) doubted.add(holder);
    const asked = namesOf(roots.filter((type) => doubted.has(type)));
    if (asked.length === 0) return [];
    const [{ code, reason }] = same;
    const subject = `${asked.length === 1 ? "the layout" : "the layouts"} of ${abridged(asked, MAX_NAMES_IN_TEXT)}`;
    const text = message`${subject} may be wrong for ${targetName}: ${reason}`;
    return [{ code, text, types: [...new Set([...asked, ...namesOf([...doubted])])] }];
  });
}

function namesOf(types: readonly Type[]): string[] {
  return [...new Set(types.flatMap((type) => (type.kind !== "scalar" && "name" in type && type.name) || []))];
}
