const SHOWN = 4;

/** Shortens a list that may be long to a form such as "a, b, c, d and 40 more". */
export function abridged(names: readonly string[], shown = SHOWN): string {
  const rest = names.length > shown ? ` and ${names.length - shown} more` : "";
  return names.slice(0, shown).join(", ") + rest;
}

export function indented(text: string): string {
  return text.replace(/^/gm, "  ");
}
