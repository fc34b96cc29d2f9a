// The phrases that the text, JSON and SARIF share.

import type { BindingFinding } from "../result.js";

/** One sentence for all targets. It starts with the member or the parameter, and ends with the right type. */
export function messageOf({ part, details, rightType }: BindingFinding): string {
  const texts = details.map(({ text, targets }) => (details.length > 1 ? `on ${targets.join(", ")}, ${text}` : text));
  return `${part === null ? "" : `${part}: `}${texts.join(". Also, ")}.${rightType === null ? "" : ` ${adviceFor(rightType)}`}`;
}

export function adviceFor(rightType: string): string {
  return `Use ${rightType}, which is right on every target checked.`;
}
