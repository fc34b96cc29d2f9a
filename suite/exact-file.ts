import { closeSync, openSync, readSync } from "node:fs";

// All tests share this buffer, since a suite has thousands of files, and allocating for each costs more than reading it.
let space = Buffer.alloc(0);

/**
 * Makes a function that tells whether a file holds exactly `text`. A file that cannot be read does not. Making another
 * such function spoils this one.
 */
export function exactFileTest(text: string): (path: string) => boolean {
  // The buffer holds the text and then the file, and UTF-8 takes at most three bytes for each code unit.
  if (space.length <= text.length * 6) space = Buffer.allocUnsafeSlow(Math.max(2 ** 20, text.length * 6 + 1));
  const length = space.write(text);
  const wanted = space.subarray(0, length);
  const found = space.subarray(length, length * 2);
  return (path) => {
    let descriptor: number | undefined;
    try {
      descriptor = openSync(path, "r");
      return readSync(descriptor, space, length, length + 1, 0) === length && found.equals(wanted);
    } catch {
      return false;
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
  };
}
