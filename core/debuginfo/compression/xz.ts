// xz, which the library xz-decompress decodes.

import { reasonOf } from "../../support/errors.js";
import type { Cursor } from "../bytes/cursor.js";
import type { SizeLimit } from "./limit.js";

const FOOTER_SIZE = 12;
/** The library reports XZ Embedded's codes. These stand for a check, a dictionary or a filter that it cannot handle. */
const UNSUPPORTED_CODE = /error code [246]$/;

/** `cursor` must be little-endian. */
export async function unxz(cursor: Cursor, limit: SizeLimit): Promise<Uint8Array> {
  limit.check(statedSize(cursor));
  const { XzReadableStream } = (await import("xz-decompress")).default;
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    for await (const chunk of new XzReadableStream(new Blob([cursor.bytes]).stream())) {
      size += chunk.length;
      limit.check(size);
      chunks.push(chunk);
    }
  } catch (error) {
    if (!UNSUPPORTED_CODE.test(reasonOf(error))) throw error;
    throw cursor.unsupported("xz with a filter, a SHA-256 check or a huge dictionary (run xz -d on the file first)", 0);
  }
  return Buffer.concat(chunks);
}

/** Adds up the sizes in the index that ends the last stream, so that a huge file is refused before it is decoded. */
function statedSize(cursor: Cursor): number {
  const footer = cursor.bytes.findLastIndex((byte) => byte !== 0) + 1 - FOOTER_SIZE;
  if (footer < 0 || cursor.seek(footer + 10).paddedString(2) !== "YZ") {
    throw cursor.damaged("the xz data has no end", cursor.bytes.length);
  }
  const indexSize = 4 * (cursor.seek(footer + 4).u32() + 1);
  if (cursor.seek(footer - indexSize).u8() !== 0) throw cursor.damaged("the xz data has no index", footer);
  let size = 0;
  for (let blocks = cursor.uleb(); blocks > 0; blocks--) {
    // Each index record has a block's compressed size, and then its uncompressed size.
    cursor.uleb();
    size += cursor.uleb();
  }
  return size;
}
