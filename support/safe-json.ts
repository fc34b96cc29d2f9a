import { printable } from "./printable.js";

/** JSON that a terminal can show: DEL, the C1 controls and direction overrides are escaped too. */
export function safeJson(value: unknown, indent?: number): string {
  const spellOut = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value, null, indent).replace(/[^\n -~]/g, (unit) =>
    printable(unit) === unit ? unit : spellOut(unit),
  );
}
