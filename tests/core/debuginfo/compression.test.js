import { writeFileSync } from "node:fs";
import { crc32, gzipSync } from "node:zlib";
import { execa } from "execa";
import { build, ZIG } from "../../helpers/binaries.js";
import { testWith } from "../../helpers/needs.js";
import { assertSubject, SUBJECT } from "./subject.js";

const MIB = 2 ** 20;
const buildModule = (t) => build(t, { "a.c": SUBJECT }, "clang -target x86_64-linux-gnu -g -c a.c -o a.ko");

/** Compresses through a pipe, so that the result does not state its size where that is optional. */
async function piped(command, input) {
  const [program, ...flags] = command.split(" ");
  return Buffer.from((await execa(program, flags, { input, encoding: "buffer", stripFinalNewline: false })).stdout);
}

function reader(built) {
  return (bytes) => {
    writeFileSync(built.path("packed"), bytes);
    return built.read("packed");
  };
}

testWith(
  ZIG,
  "xz",
  "zstd",
  "gzip",
)("a compressed module reads as the plain one, and damage to it is seen", async (t) => {
  const built = await buildModule(t);
  const read = reader(built);
  await built.run("xz -k --check=crc32 --lzma2=dict=1MiB a.ko", "zstd -q a.ko", "gzip -k a.ko");
  for (const suffix of ["xz", "zst", "gz"]) {
    assertSubject(t, await built.read(`a.ko.${suffix}`));
    const bytes = built.bytes(`a.ko.${suffix}`);
    await t.throwsAsync(read(bytes.subarray(0, bytes.length - 9)), { code: "damaged" }, suffix);
    for (const share of [0.3, 0.5, 0.7]) {
      const changed = Buffer.from(bytes);
      // One changed bit can make a match start at another place with the same bytes, which is no damage.
      const at = Math.floor(share * bytes.length);
      changed.writeInt32LE(~changed.readInt32LE(at), at);
      await t.throwsAsync(read(changed), { code: "damaged" }, suffix);
    }
  }
  const plain = built.bytes("a.ko");
  for (const command of ["xz -1", "xz -0 --check=none --block-size=500", "zstd", "zstd --no-check", "gzip"]) {
    assertSubject(t, await read(await piped(command, plain)));
    const halves = await Promise.all([plain.subarray(0, 700), plain.subarray(700)].map((half) => piped(command, half)));
    assertSubject(t, await read(Buffer.concat(halves)));
  }
});

testWith(
  ZIG,
  "xz",
  "bzip2",
)("a method that is not read is named, and is not called damage", async (t) => {
  const built = await buildModule(t);
  const refusals = {
    bzip2: /compressed with bzip2.*bzip2 -d/,
    "xz -0 --format=lzma": /compressed with lzma/,
    "xz --x86 --lzma2=preset=0": /run xz -d/,
    "xz -0 --check=sha256": /run xz -d/,
  };
  for (const [command, message] of Object.entries(refusals)) {
    await t.throwsAsync(reader(built)(await piped(command, built.bytes("a.ko"))), { code: "unsupported", message });
  }
});

testWith("xz", "zstd")("what would expand beyond the limit is refused", async (t) => {
  const read = reader(await build(t, {}));
  const zeros = Buffer.alloc(8 * MIB);
  const repeated = (part, count) => Buffer.concat(Array(count).fill(part));
  const xz = await piped("xz -0", zeros);
  // The index of this stream is rewritten to say that its one block has 2^28 - 1 bytes.
  const stated = Buffer.from(xz);
  const index = xz.length - 12 - 4 * (xz.readUInt32LE(xz.length - 8) + 1);
  stated.set([0xff, 0xff, 0xff, 0x7f], index + 4);
  stated.writeUInt32LE(crc32(stated.subarray(index, -16)), xz.length - 16);
  const bombs = [stated, repeated(xz, 18), repeated(await piped("zstd", zeros), 1000), repeated(gzipSync(zeros), 20)];
  for (const bomb of bombs) {
    await t.throwsAsync(read(bomb), { code: "too-large", message: /more than 1\d\d MiB.*Decompress it first/ });
  }
});
