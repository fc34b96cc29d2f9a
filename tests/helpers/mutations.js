// A seeded mutation fuzzer for the readers, shared by a short test and by scripts/fuzz-readers.js.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readAllLayoutBytes } from "../../dist/debuginfo/read.js";
import { layoutHtml } from "../../dist/inspect/page.js";
import { layoutText } from "../../dist/inspect/text.js";
import { readLayoutJson } from "../../dist/layout/json/read.js";
import { layoutJson } from "../../dist/layout/json/write.js";
import { select } from "../../dist/layout/selection.js";
import { TruelayoutError } from "../../dist/support/errors.js";
import { runIn } from "./binaries.js";
import { seededRandom } from "./random-records.js";

const SOURCE = `namespace n { enum class E : short { A = -1, B = 300 }; struct Base { int id; virtual int f() { return id; } }; }
typedef struct { unsigned a : 3, b : 14; union { float f; char c[2][3]; }; } Bits;
struct Node : n::Base, virtual Bits { const Node *next; int (*call)(Node &, ...); n::E e; static int s; long rest[1]; };
Node *make(Node &n) { struct Local { Bits bits; } local = {}; n.rest[0] = local.bits.a; return &n; }
`;
const compile = (target, flags, output) =>
  `clang -target ${target} -g -fstandalone-debug ${flags} -c a.cpp -o ${output}`;

const FIXTURES = {
  "dwarf5.o": compile("x86_64-linux-gnu", "-gdwarf-5", "dwarf5.o"),
  "dwarf2-big.o": compile("mips-linux-gnu", "-gdwarf-2", "dwarf2-big.o"),
  "type-units.o": compile("riscv64-linux-gnu", "-gdwarf-4 -gdwarf64 -fdebug-types-section", "type-units.o"),
  "split.o": compile("aarch64-linux-gnu", "-gsplit-dwarf=single -fdebug-types-section", "split.o"),
  "linked.so": "ld.lld -r dwarf5.o -o linked.so",
  "zlib.o": "ld.lld -r --compress-debug-sections=zlib dwarf5.o -o zlib.o",
  "zstd.o": "ld.lld -r --compress-debug-sections=zstd dwarf5.o -o zstd.o",
  "macho.o": compile("arm64-apple-macos", "", "macho.o"),
  "mingw.o": compile("i686-w64-mingw32", "", "mingw.o"),
  "wasm.o": compile("wasm32", "", "wasm.o"),
  "codeview.o": compile("x86_64-pc-windows-msvc", "-gcodeview", "codeview.o"),
  "a.pdb": "lld-link /dll /noentry /nodefaultlib /debug /out:a.dll codeview.o",
  "dwarf.dll": "lld-link /dll /noentry /nodefaultlib /safeseh:no /debug:dwarf /out:dwarf.dll mingw.o",
  "archive.a": "ar rcS archive.a macho.o wasm.o",
};

/** `{ name: bytes }`, made in `folder` by the embedded compiler. */
export async function buildFixtures(folder) {
  writeFileSync(join(folder, "a.cpp"), SOURCE);
  await runIn(folder, ...Object.values(FIXTURES));
  return Object.fromEntries(Object.keys(FIXTURES).map((name) => [name, readFileSync(join(folder, name))]));
}

const EDGES = [0, 1, 0x7f, 0x80, 0xff, 0x1000, 0x7fff, 0xffff, 0x7fffffff, 0x80000000, 0xfffffff0, 0xffffffff];

export function mutate(original, seed) {
  const random = seededRandom(seed);
  if (random(12) === 0) return original.subarray(0, random(original.length));
  const bytes = Buffer.from(original);
  // Padding is most of some files, so a few tries go to finding a byte that is in use.
  const place = () => Array.from({ length: 30 }, () => random(bytes.length - 8)).find((at) => bytes[at] !== 0) ?? 0;
  for (let count = 1 + random(3); count > 0; count--) {
    const at = place();
    const choice = random(6);
    if (choice === 0) bytes[at] ^= 1 << random(8);
    else if (choice === 1) bytes[at] = random(256);
    else if (choice === 2) bytes[at] += random(9) - 4;
    else if (choice === 3) bytes[random(2) ? "writeUInt32LE" : "writeUInt32BE"](EDGES[random(EDGES.length)], at);
    else if (choice === 4) bytes.fill(random(2) * 0xff, at, at + 1 + random(8));
    else bytes.set(bytes.subarray(place()).subarray(0, 1 + random(8)), at);
  }
  return bytes;
}

/** Reads and prints in every format. Gives "read" or "refused"; any other end is a bug, and is thrown. */
export function exercise(bytes, name) {
  let sets;
  try {
    sets = readAllLayoutBytes(bytes, name);
  } catch (error) {
    if (error instanceof TruelayoutError) return "refused";
    throw error;
  }
  const listings = select(
    sets.map((set) => ({ title: name, set })),
    { sort: "waste" },
  );
  const options = { expand: true, cacheLineBytes: 64, colour: false };
  const printed = [...layoutText(listings, options), ...layoutHtml(listings, options)].join("");
  if (/\bNaN\b|\bundefined\b|\bInfinity\b/.test(printed.replace(/<script>[\s\S]*/, "")))
    throw new Error("a figure is not a number");
  readLayoutJson([...layoutJson(listings)].join(""), name);
  return "read";
}
