// gcc writes `Box<long int>` and clang `Box<long>`, and a user may write either, or neither.
import { execa } from "execa";
import { ZIG } from "../../helpers/binaries.js";
import { scratch, truelayout } from "../../helpers/cli.js";
import { lintJson } from "../../helpers/lint.js";
import { testWith } from "../../helpers/needs.js";
import { HOST_HEADERS, runJson, targetFlags, X64 } from "../../helpers/sources.js";

const withCompilers = testWith(ZIG, HOST_HEADERS, "g++");
const MSVC = "x86_64-pc-windows-msvc";
const HEADER = `#include <stdint.h>
template<class T> struct Box { char c; T v; };
template<class T, int N = 4> struct Arr { T v[N]; };
`;
const BYTES = { "Box<long>": 16, "Box<const char*>": 16, "Box<uint16_t>": 4, "Box<Box<int>>": 12, "Arr<int>": 16 };

for (const compiler of ["gcc", "clang"]) {
  withCompilers(`--type takes a template as the source spells it, with ${compiler}`, async (t) => {
    const cwd = scratch(t, { "b.hpp": HEADER });
    for (const [name, bytes] of Object.entries(BYTES)) {
      const { document } = await runJson(["inspect", "b.hpp", "--compiler", compiler, "--type", name], { cwd });
      t.like(document.types, [{ sizeBits: bytes * 8, alignInferred: false }], name);
      t.is(document.types.length, 1);
    }
  });
}

withCompilers("compare and lint pair a template across compilers", async (t) => {
  const cwd = scratch(t, { "b.hpp": HEADER, "c.hpp": `${HEADER}template struct Box<long>;` });
  const verdicts = { "Box<long>": "repackable", "Box<long int>": "repackable", "Box<uint64_t>": "compatible" };
  for (const [name, verdict] of Object.entries(verdicts)) {
    const { document } = await runJson(["compare", "b.hpp", "--from", X64, "--to", MSVC, "--type", name], { cwd });
    t.like(document, { types: [{ verdict }], added: [], removed: [] }, name);
  }
  const { findings } = await lintJson(cwd, "c.hpp", "--checks=-*,portability-target", ...targetFlags(X64, MSVC));
  t.like(findings, [{ member: "v" }]);
});

withCompilers("in a binary any compiler's spelling is found, and default arguments are suggested", async (t) => {
  const cwd = scratch(t, { "a.cpp": `${HEADER}Box<unsigned long> a; Arr<int> b; Box<int> c;` });
  await execa("g++", ["-g", "-c", "a.cpp"], { cwd });
  t.like((await runJson(["inspect", "a.o", "--type", "Box<unsigned long>"], { cwd })).document.types, [
    { sizeBits: 128 },
  ]);
  t.regex((await truelayout(["inspect", "a.o", "--type", "Arr<int>"], { cwd })).stderr, /Did you mean 'Arr<int, 4>'/);
});
