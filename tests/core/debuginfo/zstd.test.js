import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { Region } from "../../../dist/core/debuginfo/bytes/region.js";
import { decompressed } from "../../../dist/core/debuginfo/compression/compressed-file.js";
import { ROOT } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";

const noise = (length) => createHash("shake128", { outputLength: length }).update("seed").digest();

/** Without a checksum, only the comparison can tell that a byte is wrong. */
async function survives(plain, flags) {
  const options = { input: plain, encoding: "buffer", stripFinalNewline: false };
  const { stdout } = await execa("zstd", ["--no-check", ...flags.split(" ")], options);
  return plain.equals((await decompressed(Region.of(stdout, "a.zst"))).read());
}

testWith("zstd")("what zstd writes at any level is decoded to the same bytes", async (t) => {
  const text = readFileSync(join(ROOT, "package-lock.json"));
  const samples = {
    text,
    short: text.subarray(0, 300),
    empty: Buffer.alloc(0),
    object: readFileSync(join(ROOT, "tests/released/v1/wire.o")),
    fewSymbols: Buffer.from(noise(300_000).map((byte) => byte & (byte >> 4) & 7)),
    records: Buffer.from(noise(400_000).map((byte, index) => (index % 4 === 0 ? byte : 7))),
    mixed: Buffer.concat([noise(140_000), Buffer.alloc(300_000, 1), text, noise(1000), text.toReversed()]),
  };
  for (const [name, plain] of Object.entries(samples)) {
    for (const flags of ["--fast=5", "-1", `-5 --stream-size=${plain.length}`, "-17", "-3 --long=31"]) {
      t.true(await survives(plain, flags), `${name} with ${flags}`);
    }
  }
});

testWith("zstd")("a match from far back is decoded", async (t) => {
  // Offsets of 26 bits, which start at every bit of a byte.
  const start = noise(2 ** 17);
  const pieces = Array.from({ length: 64 }, (_, index) =>
    start.subarray(((index * 37) % 64) * 2048).subarray(0, 1000 + index),
  );
  t.true(await survives(Buffer.concat([start, Buffer.alloc(2 ** 26 + 2 ** 25), ...pieces]), "--long=27"));
});
