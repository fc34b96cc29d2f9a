const ENCODERS: readonly ((text: string) => Buffer)[] = [
  (text) => Buffer.from(text, "utf8"),
  (text) => Buffer.from(text, "latin1"),
  (text) => Buffer.from(text, "utf16le"),
  (text) => Buffer.from(text, "utf16le").swap16(),
];

const MAX_BYTE_ORDER_MARK_BYTES = 3;

/** Encodes `newText` as the file `oldBytes` encodes `oldText`: in the same encoding, with the same byte-order mark. */
export function encodeLike(oldBytes: Buffer, oldText: string, newText: string): Buffer {
  for (const encode of ENCODERS) {
    const body = encode(oldText);
    const markLength = oldBytes.length - body.length;
    if (markLength < 0 || markLength > MAX_BYTE_ORDER_MARK_BYTES || !oldBytes.subarray(markLength).equals(body))
      continue;
    return Buffer.concat([oldBytes.subarray(0, markLength), encode(newText)]);
  }
  throw new Error("no encoding gives the file's bytes from its text");
}
