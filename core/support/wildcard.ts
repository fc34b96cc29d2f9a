/** Whether the whole text matches a pattern in which `*` stands for any run of characters and everything else for itself. */
export function matchesWildcard(pattern: string, text: string): boolean {
  if (!pattern.includes("*")) return pattern === text;
  const parts = pattern.split("*");
  const first = parts.shift() ?? "";
  const last = parts.pop() ?? "";
  if (!text.startsWith(first)) return false;
  let position = first.length;
  for (const part of parts) {
    const found = text.indexOf(part, position);
    if (found < 0) return false;
    position = found + part.length;
  }
  return text.length - last.length >= position && text.endsWith(last);
}

export function matchesAny(patterns: readonly string[], text: string): boolean {
  return patterns.some((pattern) => matchesWildcard(pattern, text));
}

/** The text that each `*` of the pattern stands for, or null if there is no match. Earlier stars match as little as they can. */
export function wildcardCaptures(pattern: string, text: string): string[] | null {
  if (!matchesWildcard(pattern, text)) return null;
  const [first = "", ...parts] = pattern.split("*");
  let position = first.length;
  return parts.map((part, index) => {
    const end = index === parts.length - 1 ? text.length - part.length : text.indexOf(part, position);
    const captured = text.slice(position, end);
    position = end + part.length;
    return captured;
  });
}
