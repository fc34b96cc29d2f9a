import { readFileSync, symlinkSync } from "node:fs";
import { abi } from "../../../../dist/index.js";
import { ZIG } from "../../../helpers/binaries.js";
import { testWith } from "../../../helpers/needs.js";
import { sides, subjects, unchecked } from "./sides.js";

const guarded = (guard, text) => `#ifndef ${guard}\n#define ${guard}\n${text}\n#endif\n`;
const changing = (name) => `int ${name}(«int|double» value);\n`;

for (const [compiler, need] of [
  ["gcc", "g++"],
  ["clang", ZIG],
]) {
  testWith(need)(`with ${compiler}, each header of a folder is compiled, or is named as not checked`, async (t) => {
    const { check } = await sides(t, {
      "all.h": `#ifdef WITH_NET\n#include "net.h"\n#endif\n#define INSIDE\n#include "inner.h"\n#undef INSIDE`,
      "net.h": changing("behind_condition"),
      "inner.h": `#ifndef INSIDE\n#error include all.h\n#endif\n${changing("only_through_all")}`,
      "audio/util.h": guarded("UTIL_H", changing("first_guard")),
      "video/util.h": `#define VIDEO 1\n${guarded("UTIL_H", changing("second_guard"))}`,
      "clash1.h": `struct item { int a; };\n${changing("first_clash")}`,
      "clash2.h": `struct item { char b; };\n${changing("second_clash")}`,
      "early.h": "late_t needs_later_header(«int|double» value);",
      "late.h": "typedef int late_t;",
      "file.h": "FILE *needs_stdio(«int|double» value);",
      "fragment.h": "USE_MODULE(struct driver, bitmap)\n",
      "missing.h": "#include <absent.h>\n",
      "open.h": "struct unclosed { int a;\n",
      "zlast.h": changing("after_failures"),
    });
    const result = await check("", { compiler });
    t.deepEqual(subjects(result), [
      ...["after_failures", "behind_condition", "first_clash", "first_guard", "needs_later_header", "needs_stdio"],
      ...["only_through_all", "second_clash", "second_guard"],
    ]);
    t.deepEqual(unchecked(result), ["fragment.h", "missing.h", "open.h"]);
  });
}

testWith("g++")("a header that stops compiling is not checked, and its functions are not called removed", async (t) => {
  const { check, both, path } = await sides(t, {
    "a.h": "int kept(void);\n«int gone(void);|»",
    "sub/b.h": "«|#include <absent.h>»\nint other(void); enum mode { FAST };\n#define LIMIT 4",
  });
  const [old, now] = both("");
  await abi(old, { save: path("old.json") });
  const { warnings } = await abi(now, { save: path("new.json") });
  t.like(warnings, [{ code: "unread-header" }]);
  for (const result of [await check(), await abi(path("old.json"), path("new.json"))]) {
    t.deepEqual([subjects(result, Boolean), unchecked(result)], [["gone"], ["sub/b.h"]]);
  }
  for (const excludeHeader of ["b.h", "sub", "sub/*.h", `${now}/sub/b.h`]) {
    const result = await abi(path("old.json"), now, { excludeHeader });
    t.deepEqual([subjects(result, Boolean), unchecked(result), result.warnings], [["gone"], [], []], excludeHeader);
  }
  t.like(await check("", { excludeHeader: "c.h" }), { warnings: [{ code: "idle-option" }] });
  await t.throwsAsync(check("", { excludeHeader: "*" }), { message: /leaves out every header/ });
});

testWith("g++")("a folder of which no header compiles is an error", async (t) => {
  const { check } = await sides(t, { "a.h": "#include <absent.h>", "b.h": "#include <absent.h>" });
  await t.throwsAsync(check(), { code: "compile-failed", message: /absent\.h/ });
});

testWith("g++")("a header's C++ part is read too, or is named when the language is fixed", async (t) => {
  const { check, both, path } = await sides(t, {
    "a.h": `#ifdef __cplusplus\nclass Text { «int|long» length; public: Text(); };\n#endif
      struct outer { struct inner { int a; } in; };\n${changing("plain")}`,
    "b.h": '#ifdef __cplusplus\nextern "C" {\n#endif\nint wrapped(void);\n#ifdef __cplusplus\n}\n#endif',
    "c.h": "#ifdef __cplusplus\nclass Broken : Absent {};\n#endif\nint beside_broken(void);",
  });
  for (const input of ["", "a.h"]) {
    const names = subjects(await check(input)).map((name) => name.split(".")[0]);
    t.deepEqual([...new Set(names)], ["Text", "plain"]);
  }
  t.deepEqual(unchecked(await check()), ["c.h"]);
  t.deepEqual(unchecked(await check("", { language: "c" })), ["a.h", "c.h"]);
  await abi(both("")[0], { save: path("old.json") });
  const saved = JSON.parse(readFileSync(path("old.json"), "utf8"));
  t.deepEqual(
    saved.declarations.map(({ linkageName }) => linkageName),
    ["_ZN4TextC1Ev", "beside_broken", "plain", "wrapped"],
  );
});

testWith("g++")("a C header that is not valid C++ is read as C beside C++ headers", async (t) => {
  const { check } = await sides(t, {
    "a.hpp": "struct A { «int|long» a; };",
    "b.h": "int with_keyword(«int|double» class);",
  });
  const result = await check();
  t.deepEqual([subjects(result).at(-1), unchecked(result)], ["with_keyword", []]);
});

testWith("g++")("a second declaration of a symbol is named, and a link is no second header", async (t) => {
  const { check, both } = await sides(t, { "v1/a.h": "int f(int);", "v2/a.h": "int f(«char|long»);" });
  for (const folder of both("")) {
    symlinkSync("v1/a.h", `${folder}/link.h`);
    symlinkSync(".", `${folder}/loop`);
  }
  t.deepEqual(unchecked(await check()), ["v2/a.h"]);
});

testWith(ZIG)("a header that compiles for only some targets is checked on those", async (t) => {
  const { check } = await sides(t, {
    "a.h": "int everywhere(void);",
    "win.h": `#ifndef _WIN32\n#error only for Windows\n#endif\n${changing("on_windows")}`,
  });
  const [linux, windows] = ["x86_64-unknown-linux-gnu", "x86_64-pc-windows-msvc"];
  t.like(await check("", { target: [linux, windows] }), {
    changes: [{ subject: "on_windows", targets: [windows] }],
    notChecked: [{ subject: "win.h", targets: [linux] }],
  });
});

testWith("g++")("an instance of a template that a function only names is laid out", async (t) => {
  const { check } = await sides(t, {
    "a.hpp": "template <class T> struct Box { T a; «|T b;» }; Box<int> make(); void take(const Box<char> &);",
  });
  const result = await check();
  t.deepEqual([subjects(result), unchecked(result)], [["Box<char>", "Box<int>"], []]);
});

testWith("g++")("a constant that changes or goes is for review, but not a version number", async (t) => {
  const { check, both, path } = await sides(t, {
    "a.hpp": `#define «A_H|LIB_A_H» 1
      #define FLAG (1u << «1|2»)\n#define SAME «0x10|16»\n«#define GONE -1|#define FRESH 18446744073709551615u»
      #define LIB_VERSION «100|101»\n#define LIB_MAJOR 1\n#define LIB_MINOR 0\n#define LIB_PATCH «0|1»
      #define TTY_MAJOR «4|5»\n#define HTTP_VERSION_2 «3|4»
      «#define NOW_ENUM 7|enum { NOW_ENUM = 7 };»
      namespace vault { constexpr int kReadOnly = «1|2»; struct Box { static const int size = «4|8»; }; }`,
  });
  await abi(both("")[0], { save: path("old.json") });
  await abi(both("")[1], { save: path("new.json") });
  for (const result of [await check(), await abi(path("old.json"), path("new.json"))]) {
    t.is(result.verdict, "compatible");
    t.deepEqual(
      subjects(result, ({ review }) => review),
      ["FLAG", "GONE", "HTTP_VERSION_2", "TTY_MAJOR", "vault::Box::size", "vault::kReadOnly"],
    );
    t.deepEqual(
      subjects(result, ({ review, kind }) => !review && kind.startsWith("constant")),
      ["FRESH", "LIB_PATCH", "LIB_VERSION"],
    );
    t.is(result.changes.find(({ subject }) => subject === "FRESH").to, "18446744073709551615");
  }
});

testWith("g++")(
  "a private copy constructor may become deleted, but a public one or a private method may not",
  async (t) => {
    const { check, both, path } = await sides(t, {
      "a.hpp": `class File { File(const File &)«| = delete»; «void helper();|» public: File(); private: File &operator=(const File &)«| = delete»; };
      struct Open { Open(const Open &)«| = delete»; };`,
    });
    await abi(both("")[0], { save: path("old.json") });
    for (const result of [await check(), await abi(path("old.json"), both("")[1])]) {
      t.deepEqual(subjects(result), ["File::helper()", "Open::Open(Open const&)"]);
    }
  },
);
