// GitHub follows an alert from commit to commit by its `primaryLocationLineHash`. Its upload action computes that hash
// again from the source file and complains if ours differs, so the hash here must be the same as the action's.

const WINDOW_LENGTH = 100;
const MULTIPLIER = 37n;
const END_OF_FILE = "\uffff";

/**
 * A fingerprint for each line. It hashes the first 100 characters from the start of the line that are not blanks, and
 * then counts the lines so far that have the same hash.
 */
export function lineFingerprints(lines: readonly string[]): (line: number) => string {
  const stripped = lines.map((line) => line.replace(/[ \t]/g, ""));
  const text = stripped.join("\n") + END_OF_FILE;
  const counts = new Map<string, number>();
  let start = 0;
  const windows = stripped.map(({ length }) => {
    const window = text.slice(start, start + WINDOW_LENGTH);
    start += length + 1;
    const count = (counts.get(window) ?? 0) + 1;
    counts.set(window, count);
    return { window, count };
  });
  return (line) => {
    const { window = "", count = 1 } = windows[line - 1] ?? {};
    return `${hashOf(window.padEnd(WINDOW_LENGTH, "\0"))}:${count}`;
  };
}

/** A polynomial hash of the UTF-16 code units, in 64 bits, as hexadecimal. */
export function hashOf(text: string): string {
  let hash = 0n;
  for (let index = 0; index < text.length; index++) {
    hash = BigInt.asUintN(64, hash * MULTIPLIER + BigInt(text.charCodeAt(index)));
  }
  return hash.toString(16);
}
