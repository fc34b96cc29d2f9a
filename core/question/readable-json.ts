// Writes a document that holds a question or an answer so that it reads well in a diff: each member, each enumerator and
// each offset has a line of its own.

import { safeJson } from "../support/safe-json.js";

export function readableJson(document: object): string {
  return `${format(document, "", null)}\n`;
}

/** `key` is the name under which the value is stored. */
function format(value: unknown, indent: string, key: string | null): string {
  if (typeof value !== "object" || value === null) return safeJson(value);
  const inner = `${indent}  `;
  const isList = Array.isArray(value);
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  const items = entries.map(([name, item]) =>
    isList ? format(item, inner, null) : `${safeJson(name)}: ${format(item, inner, name)}`,
  );
  if (items.length === 0) return isList ? "[]" : "{}";
  const isFlat =
    !isList && key !== "offsetBits" && entries.every(([, item]) => item === null || typeof item !== "object");
  if (isFlat && key !== "leftOut") return `{ ${items.join(", ")} }`;
  return `${isList ? "[" : "{"}\n${inner}${items.join(`,\n${inner}`)}\n${indent}${isList ? "]" : "}"}`;
}
