// inspect's text takes short cuts that its JSON does not. The full path is the oracle for them, and gcc is the oracle for both.
import { join } from "node:path";
import { execa } from "execa";
import { inputRequest } from "../../../dist/core/input/request.js";
import { inRun, newRun } from "../../../dist/core/support/run-context.js";
import { inspectInputs } from "../../../dist/features/inspect/inspect.js";
import { layoutText } from "../../../dist/features/inspect/text.js";
import { scratch } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";
import { HOST_HEADERS, I686, X64 } from "../../helpers/sources.js";

const GCC = "x86_64-linux-gnu-gcc";
const TYPES = `#ifndef TYPES_H
#define TYPES_H
#pragma pack(push, 2)
typedef struct _Packed { int a; long long b; } Packed, *PackedPointer;
struct two { int a; struct inner { double d; } i; };
#pragma pack(pop)
struct __attribute__((packed)) one { int a; };
typedef struct _Raised { int a; } Raised __attribute__((aligned(32)));
typedef struct _Lowered { double a; } Lowered __attribute__((aligned(2)));
typedef struct __attribute__((aligned(16))) _Stated { char a; } Stated;
typedef struct { double a; } Untagged, Second;
typedef const struct { short a; } Constant;
typedef Constant Further;
typedef enum { SMALL } Small;
typedef enum Wide { WIDE = 1LL << 40 } WideAlias;
typedef double real_t;
typedef short Row[3];
union either { long long a; char b; };
#endif
`;
const OTHERS = `struct atomic { _Atomic struct { char a[3]; } a; char b; };
int f(void) { struct local { long a; } l = {0}; return l.a; }
typedef struct opaque Opaque;`;

async function inspectText(input, settings, needsOnlyShown) {
  let compiles = 0;
  const run = newRun({ onCommand: ({ words }) => (compiles += Number(words.includes("-c"))) });
  const request = inputRequest([input], settings, () => {});
  const listings = await inRun(run, () => inspectInputs(request, { needsOnlyShown }, () => {}));
  return { compiles, listings, text: [...layoutText(listings, { expand: true, cacheLineBytes: 64 })].join("") };
}

/** Returns how many compiles the short cut took. */
async function compare(t, input, settings) {
  const [quick, full] = await Promise.all([true, false].map((each) => inspectText(input, settings, each)));
  t.is(quick.text, full.text, `${input} ${settings.type}`);
  return quick;
}

for (const target of [X64, I686]) {
  testWith(GCC)(
    `the types that a short header defines take one compile, and have gcc's alignments: ${target}`,
    async (t) => {
      const header = join(scratch(t, { "a.h": TYPES.replace(/typedef const.*\n.*\n/, "") }), "a.h");
      const { compiles, listings } = await compare(t, header, { target: [target] });
      t.is(compiles, 1);
      const checks = listings[0].types.map(
        ({ kind, name, tagged, alignBits }) =>
          `_Static_assert(_Alignof(${tagged ? kind : ""} ${name}) == ${alignBits / 8}, "");`,
      );
      t.is(checks.length, 11);
      const flags = [target === I686 ? "-m32" : "-m64", "-fsyntax-only", "-include", header, "-xc", "-"];
      await execa(GCC, flags, { input: checks.join("\n") });
    },
  );
}

testWith(GCC)("a type that --type names gets the same figures with and without the short cut", async (t) => {
  const folder = scratch(t, { "types.h": TYPES + OTHERS, "a.h": '#include "types.h"\n' });
  const inOneCompile = ["Packed two inner Stated Untagged Second Small Row PackedPointer", "union either"];
  const inMore = ["Raised", "Lowered", "Further", "WideAlias real_t", "one", "atomic", "local", "either", "Opaque"];
  for (const names of [...inOneCompile, ...inMore]) {
    const type = names.split(/(?<!union) /);
    const { compiles } = await compare(t, join(folder, "a.h"), { target: [I686], type });
    if (inOneCompile.includes(names)) t.is(compiles, 1, names);
  }
  await t.throwsAsync(inspectText(join(folder, "a.h"), { type: ["Packd"] }, true), {
    message: /Did you mean 'Packed'/,
  });
});

testWith(GCC, HOST_HEADERS)("so do the types of real headers", async (t) => {
  t.is((await compare(t, "<signal.h>", { type: ["sigaction", "siginfo_t", "ucontext_t", "sigset_t"] })).compiles, 1);
  await compare(t, "<sys/epoll.h>", { type: ["epoll_event", "epoll_data_t"] });
});

testWith("g++")("leaving out the typedefs of classes changes nothing in a binary's text", async (t) => {
  const source = `#include <string>
    struct Outer { typedef struct { int a; } Named; typedef const struct { long b; } Constant; typedef int Plain; Named n; Constant *c; Plain p; };
    Outer outer; std::string text;`;
  const cwd = scratch(t, { "a.cpp": source });
  await execa("g++", ["-g", "-c", "a.cpp"], { cwd });
  t.regex((await compare(t, join(cwd, "a.o"), {})).text, /Outer::Constant;/);
});
