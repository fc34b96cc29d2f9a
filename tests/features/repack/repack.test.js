import { readFileSync, writeFileSync } from "node:fs";
import { execa } from "execa";
import { repack } from "../../../dist/index.js";
import { ZIG } from "../../helpers/binaries.js";
import { scratch, truelayout } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";
import { ARM64, I686, X64 } from "../../helpers/sources.js";
import { C_NEEDS, importTypeScript, MIPS, runC, written } from "./helpers.js";
import { STRICT_TYPESCRIPT, toJavaScript } from "./round-trip.js";

testWith(...C_NEEDS)("C names the member that does not fit, clears padding, and translates pointers", async (t) => {
  const program = `static char memory[64];
    #define TRUELAYOUT_DECODE_POINTER(address) (memory + (address))
    #define TRUELAYOUT_ENCODE_POINTER(pointer) ((char *)(pointer) - memory)
    #include "repack.h"
    int main(void) {
      struct item value; unsigned char bytes[item_ENCODED_SIZE];
      memset(&value, 0xff, sizeof value); memset(bytes, 0xff, sizeof bytes);
      value.tag = 1; value.count = 2; value.text = memory + 9;
      if (item_encode(bytes, &value) || item_decode(&value, bytes) || value.text != memory + 9) return 1;
      for (size_t i = 0; i < sizeof bytes; i++) printf("%x", bytes[i]);
      value.count = 1L << 31;
      printf(" %s", api_repack_error_member(item_encode(bytes, &value)));
    }`;
  t.is(await runC(t, "struct item { char tag; long count; char *text; };", program), "100020009000 item.count");
});

testWith(...C_NEEDS)("C calls the user's functions for a custom member", async (t) => {
  const program = `#include "repack.h"
    int link_next_decode(struct link *value, const void *bytes) { value->next = value; return ((const char *)bytes)[link_next_ENCODED_OFFSET]; }
    int link_next_encode(void *bytes, const struct link *value) { (void)bytes; return value->next == NULL; }
    int main(void) {
      struct link value; unsigned char bytes[] = { 7, 0, 0, 0, 0, 0, 0, 0 };
      int code = link_decode(&value, bytes);
      bytes[4] = 1;
      printf("%d %d %d %d", code, value.id, value.next == &value, link_decode(&value, bytes) == link_ERROR_next);
    }`;
  t.is(await runC(t, "struct link { int id; void *next; };", program, { customRepack: "link.next" }), "0 7 1 1");
});

testWith(ZIG)("equal layouts are a plain copy, and an incompatible type is listed with its reason", async (t) => {
  const cwd = scratch(t, { "api.h": "struct same { int a; short b[2]; }; struct lost { void *p; };" });
  const run = (...flags) =>
    truelayout(["repack", "api.h", "--from", I686, "--to", X64, "--lang", "c", ...flags], { cwd });
  const all = await run();
  t.is(all.exitCode, 0);
  t.regex(all.stdout, /same_decode\(.*\{\n +memcpy\(value, bytes, 8\);\n +return 0;/);
  t.regex(all.stderr, /no code for lost: lost.p: .*void pointer/);
  t.false(all.stdout.includes("lost_decode"));
  t.is((await run("--type", "lost")).exitCode, 1);
});

testWith(ZIG)("--check goes by the code, and not by comments", async (t) => {
  const cwd = scratch(t, { "api.h": "struct item { short a; };" });
  const run = async (...flags) =>
    (await truelayout(["repack", "api.h", "--from", MIPS, "--lang", "ts", "-o", "a.ts", ...flags], { cwd })).exitCode;
  t.deepEqual([await run("--check"), await run()], [1, 0]);
  const edited = `// Our licence\n${readFileSync(`${cwd}/a.ts`, "utf8")}`;
  writeFileSync(`${cwd}/a.ts`, edited);
  t.is(await run("--check"), 0);
  writeFileSync(`${cwd}/api.h`, "struct item { int a; };");
  t.deepEqual([await run("--check"), readFileSync(`${cwd}/a.ts`, "utf8")], [1, edited]);
});

const PACKET = "struct packet { unsigned char kind : 3; long long stamp; short samples[]; };";

testWith(ZIG)("TypeScript names the member at fault, and takes a flexible array's length", async (t) => {
  const { packet } = (await importTypeScript(t, PACKET, { from: MIPS })).types;
  const value = { kind: 5, stamp: -2n, samples: [1, -1] };
  const bytes = packet.encode(value);
  t.is(Buffer.from(bytes).toString("hex"), "a000000000000000fffffffffffffffe0001ffff");
  t.deepEqual(packet.decode(bytes, 0, 2), value);
  t.throws(() => packet.decode(bytes, 0, 3), { message: /^packet.samples: / });
  t.throws(() => packet.decode(bytes.subarray(0, 9)), { message: /^packet.stamp: / });
  for (const kind of [8, -1, 1.5, undefined])
    t.throws(() => packet.encode({ ...value, kind }), { message: /^packet.kind: / });
});

testWith(ZIG, "python3")("Python names the member at fault", async (t) => {
  const { cwd } = await written(t, PACKET, { lang: "python", from: MIPS });
  const input = `from repack import packet
for attempt in [lambda: packet(8, 0, []).encode(), lambda: packet(0, 2**63, []).encode(), lambda: packet(0, 0, [40000]).encode(), lambda: packet.decode(bytes(9))]:
    try: attempt()
    except ValueError as error: print(str(error).split(":")[0])`;
  t.is(
    (await execa("python3", ["-B", "-"], { cwd, input })).stdout,
    "packet.kind\npacket.stamp\npacket.samples\npacket.stamp",
  );
});

const AWKWARD = `enum { None, undefined, view, data, _get, checkedInt };
  struct DataView { int constructor, __proto__, self, from, size, SIZE, decode, encode, a$b; };
  typedef struct { long lambda, lambda_, __hidden; } value;
  struct bytes { struct DataView at; value in[2]; union { short def; char bytes[2]; }; };
  union list { char class; unsigned as; };
  int bytes_decode(void);
  #define out 0`;

testWith(...C_NEEDS, "mypy")("names that are keywords, or that clash, are made safe in each language", async (t) => {
  t.is(await runC(t, AWKWARD, '#include "repack.h"\nint main(void) { printf("%d", bytes_ENCODED_SIZE); }'), "64");
  const { cwd, types } = await importTypeScript(t, AWKWARD);
  const bytes = Uint8Array.from({ length: 64 }, (_, index) => (index < 62 ? index : 0));
  t.deepEqual(types.bytes.encode(types.bytes.decode(bytes)), bytes);
  await execa(process.execPath, [...STRICT_TYPESCRIPT, "repack.ts"], { cwd });
  const python = await written(t, AWKWARD, { lang: "python" });
  await execa("mypy", ["--strict", "repack.py"], { cwd: python.cwd });
  const input = `import dataclasses, repack
data = bytes(range(62)) + bytes(2)
print([kind.decode(data).encode() == data for kind in vars(repack).values() if dataclasses.is_dataclass(kind) and kind.SIZE == 64])`;
  t.is((await execa("python3", ["-B", "-"], { cwd: python.cwd, input })).stdout, "[True]");
});

testWith(ZIG)("a name in a baseline cannot inject code", async (t) => {
  const cwd = scratch(t, { "api.h": "struct NAME { int MEMBER; };" });
  const { stdout } = await truelayout(["inspect", "api.h", "--target", I686, "--format", "json"], { cwd });
  const attack = JSON.stringify('x"""*/`\nthrow 1;//').slice(1, -1);
  writeFileSync(`${cwd}/a.json`, stdout.replace(/NAME|MEMBER/g, attack));
  const { text } = await repack(`${cwd}/a.json`, { lang: "ts" });
  const module = await import(`data:text/javascript,${encodeURIComponent(toJavaScript(text))}`);
  t.deepEqual(Object.values(Object.values(module)[0].decode(Uint8Array.of(7, 0, 0, 0))), [7]);
});

for (const [header, flags, least] of [
  ["vulkan/vulkan_core.h", ["--custom-repack", "*.pNext"], 500],
  ["libdrm/drm.h", ["--within", "/usr/include/libdrm"], 80],
]) {
  testWith(`/usr/include/${header}`, "aarch64-linux-gnu-gcc")(
    `the code for ${header} compiles without a warning`,
    async (t) => {
      const cwd = scratch(t);
      const args = [
        "repack",
        `/usr/include/${header}`,
        "--from",
        I686,
        "--to",
        ARM64,
        "--lang",
        "c",
        "-o",
        "repack.h",
        ...flags,
      ];
      t.is((await truelayout([...args, "--", "-I/usr/include"], { cwd })).exitCode, 0);
      t.true(readFileSync(`${cwd}/repack.h`, "utf8").match(/_ENCODED_SIZE /g).length > least);
      const strict = ["-Wall", "-Wextra", "-Werror", "-fkeep-inline-functions", "-S", "-xc", "-"];
      const { stderr } = await execa("aarch64-linux-gnu-gcc", strict, { cwd, input: '#include "repack.h"' });
      t.is(stderr, "");
    },
  );
}
