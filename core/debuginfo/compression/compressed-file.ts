// Whole files that are compressed, as distributions ship kernel modules.

import type { Cursor } from "../bytes/cursor.js";
import { Region } from "../bytes/region.js";
import { UnsupportedError } from "../errors.js";
import { gunzip } from "./deflate.js";
import { decodingFailure } from "./failure.js";
import { SizeLimit } from "./limit.js";
import { type Compression, compressionOf } from "./signatures.js";
import { unxz } from "./xz.js";
import { unzstd } from "./zstd/frames.js";

type Decoder = (cursor: Cursor, limit: SizeLimit) => Uint8Array | Promise<Uint8Array>;
const DECODERS: Partial<Record<Compression, Decoder>> = { gzip: gunzip, xz: unxz, zstd: unzstd };

/** Expands a compressed file in memory. Any other file is returned as it is. */
export async function decompressed(file: Region): Promise<Region> {
  const method = compressionOf(file.peek(0, 16));
  if (method === null) return file;
  const decode = DECODERS[method];
  if (!decode) {
    throw new UnsupportedError(
      `${file.file} is compressed with ${method}, and only gzip, xz and zstd are read. Run ${method} -d on it first.`,
    );
  }
  const limit = SizeLimit.forFile(file);
  limit.check(file.size);
  const cursor = file.cursor(true);
  try {
    return Region.of(await decode(cursor, limit), file.file, "the decompressed file");
  } catch (error) {
    throw decodingFailure(error, cursor);
  }
}
