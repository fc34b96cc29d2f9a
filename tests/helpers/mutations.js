// A seeded mutation fuzzer for the readers, shared by a short test and by scripts/fuzz-readers.js.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { readInputBytes } from "../../dist/core/debuginfo/read.js";
import { readLayoutJson } from "../../dist/core/layout/json/read.js";
import { layoutJson } from "../../dist/core/layout/json/write.js";
import { select } from "../../dist/core/layout/selection.js";
import { targetForBinary, writeHeader } from "../../dist/core/render/c/header.js";
import { TruelayoutError } from "../../dist/core/support/errors.js";
import { layoutHtml } from "../../dist/features/inspect/page.js";
import { layoutText } from "../../dist/features/inspect/text.js";
import { abi } from "../../dist/index.js";
import { runIn } from "./binaries.js";
import { splitModule } from "./btf.js";
import { writeFiles } from "./cli.js";
import { isPresent } from "./presence.js";
import { seededRandom } from "./random-records.js";

const SOURCE = `namespace n { enum class E : short { A = -1, B = 300 }; struct Base { int id; virtual int f() { return id; } }; }
typedef struct { unsigned a : 3, b : 14; union { float f; char c[2][3]; }; } Bits;
struct Node : n::Base, virtual Bits { const Node *next; int (*call)(Node &, ...); n::E e; static int s; long rest[1]; };
Node *make(Node &n) { struct Local { Bits bits; } local = {}; n.rest[0] = local.bits.a; return &n; }
`;
const C_SOURCE = `enum mode { OFF = -1, ON = 7 }; typedef struct { int counter; } atomic_t;
struct device { const struct opaque *owner; unsigned a : 3, b : 14; enum mode mode; atomic_t users;
  union { float weight; short halves[2]; }; int grid[2][3]; int (*open)(struct device *, ...); char name[]; };
struct device *current;
int attach(struct device *device, unsigned long flags) { return device->a + flags; }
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
  "btf-little.o": "clang -target bpfel -g -w -c b.c -o btf-little.o",
  "btf-big.o": "clang -target bpfeb -g -w -c b.c -o btf-big.o",
  "btf-split.o": "clang -target x86_64 -c split.s -o btf-split.o",
  "pic.o": compile("x86_64-linux-gnu", "-fPIC", "pic.o"),
  "versioned.so": "ld.lld -shared -soname a.so.1 --version-script versions pic.o -o versioned.so",
  "exports.dll":
    "lld-link /dll /noentry /lldmingw /export-all-symbols /force:unresolved /safeseh:no /debug:dwarf /out:exports.dll mingw.o",
};

/** The embedded compiler cannot make these, so each is left out where its program is missing. */
const FIXTURES_OF_OTHER_TOOLS = {
  "dwarf5.o.xz": "xz -k --check=crc32 --lzma2=dict=1MiB dwarf5.o",
  "dwarf5.o.zst": "zstd -q --no-check dwarf5.o",
  "coff-type-units.o": "x86_64-w64-mingw32-g++ -gdwarf-4 -fdebug-types-section -c a.cpp -o coff-type-units.o",
  "exports.dylib":
    "ld64.lld-22 -dylib -arch arm64 -platform_version macos 13 13 -undefined dynamic_lookup macho.o -o exports.dylib",
};

/** These are also checked by `abi`, which reads their exported symbols and functions. */
const LIBRARY = /^(versioned|exports)\.|\.pdb$/;

/** `{ name: bytes }`, made in `folder`. */
export async function buildFixtures(folder) {
  const versions = "V1 { global: _Z4make*; }; V2 { global: *; } V1;";
  writeFiles(folder, { "a.cpp": SOURCE, "b.c": C_SOURCE, "split.s": splitModule(), versions });
  const others = Object.entries(FIXTURES_OF_OTHER_TOOLS).filter(([, command]) => isPresent(command.split(" ")[0]));
  const commands = { ...FIXTURES, ...Object.fromEntries(others) };
  await runIn(folder, ...Object.values(commands));
  const fixtures = Object.fromEntries(Object.keys(commands).map((name) => [name, readFileSync(join(folder, name))]));
  for (const name of ["btf-little.o", "btf-big.o"]) {
    // This hides the DWARF, which would be preferred.
    fixtures[name] = Buffer.from(fixtures[name].toString("latin1").replaceAll(".debug_info", ".other_info"), "latin1");
  }
  const btf = fixtures["btf-little.o"].subarray(fixtures["btf-little.o"].indexOf("9feb0100", 0, "hex"));
  const [headerSize, stringsOffset, stringsSize] = [4, 16, 20].map((at) => btf.readUInt32LE(at));
  return {
    ...fixtures,
    "btf-raw": btf.subarray(0, headerSize + stringsOffset + stringsSize),
    "dwarf5.o.gz": gzipSync(fixtures["dwarf5.o"]),
  };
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
export async function exercise(bytes, name, original = bytes) {
  let sets;
  try {
    if (LIBRARY.test(name)) await abi([original, bytes]);
    // A linked Mach-O file leaves its debug info in the objects, so it has only symbols.
    if (name.endsWith(".dylib")) return "read";
    sets = await readInputBytes(bytes, name);
  } catch (error) {
    if (error instanceof TruelayoutError) return "refused";
    throw error;
  }
  const listings = select(
    sets.map((set) => ({ title: name, set })),
    { sort: "waste" },
  );
  const options = { expand: true, cacheLineBytes: 64, colour: false };
  for (const { set } of listings) writeC(set);
  const printed = [...layoutText(listings, options), ...layoutHtml(listings, options)].join("");
  if (/\bNaN\b|\bundefined\b|\bInfinity\b/.test(printed.replace(/<script>[\s\S]*/, "")))
    throw new Error("a figure is not a number");
  readLayoutJson([...layoutJson(listings)].join(""), name);
  return "read";
}

function writeC(set) {
  try {
    writeHeader([...set.types, ...set.typedefs], targetForBinary(set), { origin: "a" });
  } catch (error) {
    if (!(error instanceof TruelayoutError)) throw error;
  }
}
