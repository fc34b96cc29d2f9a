/** Each compression method is named after the program that decompresses it. */
const SIGNATURES = [
  ["1f8b08", "gzip"],
  ["fd377a585a00", "xz"],
  ["28b52ffd", "zstd"],
  // pzstd starts its files with a skippable frame.
  ["502a4d18", "zstd"],
  ["02214c18", "lz4"],
  ["04224d18", "lz4"],
  ["425a683.314159265359", "bzip2"],
  ["5d0000", "lzma"],
  ["894c5a4f", "lzop"],
  ["4c5a495001", "lzip"],
  ["1f9d", "compress"],
] as const;

export type Compression = (typeof SIGNATURES)[number][1];

/** Detects the method from the magic number of a compressed file. Returns null for any other file. */
export function compressionOf(start: Buffer): Compression | null {
  const digits = start.toString("hex", 0, 10);
  // A dot stands for any digit: bzip2 has its block size there.
  const matches = (signature: string) => [...signature].every((digit, at) => digit === "." || digit === digits[at]);
  return SIGNATURES.find(([signature]) => matches(signature))?.[1] ?? null;
}
