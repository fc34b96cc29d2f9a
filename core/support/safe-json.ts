import { printable } from "./printable.js";

/** Writes JSON that is safe to show on a terminal, by also escaping DEL, the C1 controls and direction overrides. */
export function safeJson(value: unknown, indent?: number): string {
  const escapeCharacter = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value, null, indent).replace(/[^\n -~]/g, (unit) =>
    printable(unit) === unit ? unit : escapeCharacter(unit),
  );
}
