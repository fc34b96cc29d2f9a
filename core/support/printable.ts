// Control characters and direction overrides can move the cursor, recolour a terminal or reorder a line.
const UNSAFE = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;

function escapeCharacter(character: string): string {
  const code = character.charCodeAt(0);
  return code < 0x100 ? `\\x${code.toString(16).padStart(2, "0")}` : `\\u${code.toString(16)}`;
}

/** Makes a name from a user's file safe to show on one line of a terminal. */
export function printable(text: string): string {
  return text.replace(UNSAFE, escapeCharacter);
}

/** Makes a message safe to show on a terminal. Its line breaks and tabs stay. */
export function printableLines(text: string): string {
  return text
    .replaceAll("\r\n", "\n")
    .replace(UNSAFE, (character) =>
      character === "\n" || character === "\t" ? character : escapeCharacter(character),
    );
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
