// Reads lines from a pipe as they arrive, in any of the encodings that text-file.ts reads.

import { userError } from "./errors.js";
import { decodeKeepingLineEnds, utf16Order } from "./text-file.js";

const MAX_LINE_LENGTH = 2 ** 20;

/** Lines may end with LF, CR LF or CR. `name` says what the stream is, for the error when a line is too long. */
export async function* linesOf(stream: AsyncIterable<Buffer>, name: string): AsyncGenerator<string> {
  let start = Buffer.alloc(0);
  let encoding: Encoding | null = null;
  let [rest, endedWithReturn] = ["", false];
  for await (const chunk of stream) {
    if (encoding === null) start = Buffer.concat([start, chunk]);
    // The first two bytes tell the encoding.
    if (start.length < 2) continue;
    const bytes = encoding === null ? start : chunk;
    encoding ??= encodingOf(start);
    const text = encoding.toUnits(bytes);
    const lines = (endedWithReturn ? text.replace(/^\n/, "") : text).split(/\r\n?|\n/);
    if (text !== "") endedWithReturn = text.endsWith("\r");
    lines[0] = rest + lines[0];
    if (lines.some((line) => line.length > MAX_LINE_LENGTH)) {
      throw userError(
        "too-large",
        `${name} has a line that is longer than the limit of ${MAX_LINE_LENGTH} characters.`,
      );
    }
    rest = lines.pop() ?? "";
    yield* lines.map(encoding.decodeLine);
  }
  const last = encoding === null ? start.toString("latin1") : encoding.decodeLine(rest);
  if (last !== "") yield last;
}

interface Encoding {
  /** Returns a string in which line ends can be found. */
  toUnits(bytes: Buffer): string;
  decodeLine(units: string): string;
}

function encodingOf(start: Buffer): Encoding {
  const order = utf16Order(start.subarray(0, 2));
  if (order === null) {
    // Whether the bytes are UTF-8 or Latin-1 can be told only from a whole line.
    const decodeLine = (units: string): string => decodeKeepingLineEnds(Buffer.from(units, "latin1"));
    return { toUnits: (bytes) => bytes.toString("latin1"), decodeLine };
  }
  const decoder = new TextDecoder(order === "little" ? "utf-16le" : "utf-16be");
  return { toUnits: (bytes) => decoder.decode(bytes, { stream: true }), decodeLine: (units) => units };
}
