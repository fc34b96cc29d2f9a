const SHOWN = 4;

/** `a, b, c, d and 40 more`, for a list that may be long. */
export function abridged(names: readonly string[]): string {
  const rest = names.length > SHOWN ? ` and ${names.length - SHOWN} more` : "";
  return names.slice(0, SHOWN).join(", ") + rest;
}

export function indented(text: string): string {
  return text.replace(/^/gm, "  ");
}
