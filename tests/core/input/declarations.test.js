// The functions and variables that are read from a header must be the symbols that the compiler makes of it.
import { execa } from "execa";
import { loadInput } from "../../../dist/core/input/load.js";
import { spell } from "../../../dist/core/layout/spelling.js";
import { resolveTarget } from "../../../dist/core/targets/target-names.js";
import { build, ZIG } from "../../helpers/binaries.js";
import { testWith } from "../../helpers/needs.js";

const CPP_HEADER = `namespace geo { inline namespace v2 {
  struct Point { Point(int x, const Point *near = nullptr); ~Point(); int x;
    int length() const; static Point origin(); static int made; bool operator<(const Point &) const; explicit operator bool();
    int twice() { return 2 * x; } Point(const Point &) = delete; friend int distance(Point &, Point &); };
  template <class T> T same(T value);
  int area(int); int area(double); extern int count;
} }
extern "C" int plain(void (*callback)(int, ...));`;
const CPP_SOURCE = `#include "a.hpp"
namespace geo { inline namespace v2 {
  Point::Point(int, const Point *) {} Point::~Point() {} int Point::length() const { return 0; } Point Point::origin() { return {0}; }
  int Point::made; bool Point::operator<(const Point &) const { return 0; } Point::operator bool() { return 0; }
  int distance(Point &, Point &) { return 0; } int area(int) { return 0; } int area(double) { return 0; } int count;
} }
int plain(void (*)(int, ...)) { return 0; }`;

async function apiOf(path, target, compiler) {
  const [{ layouts }] = await loadInput(path, { targets: [resolveTarget(target)], compiler, withFunctions: true });
  return { ...layouts.api, warnings: layouts.warnings };
}

for (const [target, compiler] of [
  ["x86_64-unknown-linux-gnu", "gcc"],
  ["x86_64-unknown-linux-gnu", "clang"],
  ["x86_64-pc-windows-msvc", "clang"],
]) {
  testWith(
    ZIG,
    "g++",
    "llvm-nm-22",
  )(`a C++ header's symbols, by ${compiler} for ${target}`, async (t) => {
    const built = await build(
      t,
      { "a.hpp": CPP_HEADER, "a.cpp": CPP_SOURCE },
      `clang --target=${target} -fno-exceptions -c a.cpp -o a.o`,
    );
    const { stdout } = await execa("llvm-nm-22", ["--extern-only", "--defined-only", "-j", built.path("a.o")]);
    // Programs call a constructor for a complete object, and only derived classes call the one for a base.
    const defined = stdout.split("\n").filter((name) => !/[CD]2E/.test(name));
    const { functions, variables, warnings } = await apiOf(built.path("a.hpp"), target, compiler);
    const external = [...functions, ...variables].filter(({ linkage }) => linkage === "external");
    t.deepEqual(external.map(({ linkageName }) => linkageName).sort(), defined.sort());
    t.like(
      functions.find(({ name }) => name.endsWith("twice")),
      { linkage: "inline", displayName: "geo::v2::Point::twice()" },
    );
    t.deepEqual(warnings, []);
  });
}

for (const compiler of ["gcc", "clang"]) {
  testWith(ZIG, "x86_64-linux-gnu-gcc")(`a C header's declarations, by ${compiler}`, async (t) => {
    const header = `#include <stdio.h>
      #define DECLARE(name) int name##_get(void)
      DECLARE(speed); typedef int handler(int code); handler on_error; extern __thread int last, all[];
      void (*signal_of(int number, void (*next)(int)))(int); static inline int twice(int a) { return 2 * a; }
      int renamed(void) __asm__("renamed_v2"); int __attribute__((stdcall)) popped(char c);`;
    const { path } = await build(t, { "a.h": header });
    const { functions, variables } = await apiOf(path("a.h"), "i686-unknown-linux-gnu", compiler);
    t.deepEqual(
      functions.map(({ linkageName, linkage, parameterNames, type }) =>
        [linkageName, linkage, type.convention, ...parameterNames].join(" "),
      ),
      [
        "on_error external default ",
        "popped external stdcall c",
        "renamed_v2 external default",
        "signal_of external default number next",
        "speed_get external default",
        "twice static default a",
      ],
    );
    t.deepEqual(
      variables.map(({ name, type, threadLocal }) => [name, spell(type), threadLocal]),
      [
        ["all", "int[]", true],
        ["last", "int", true],
      ],
    );
  });
}

testWith(ZIG)("an overload that clang does not describe is named in a warning", async (t) => {
  const { path } = await build(t, { "a.hpp": "int area(int), area(double);" });
  const { warnings } = await apiOf(path("a.hpp"), "x86_64-unknown-linux-gnu", "clang");
  t.like(warnings, [{ code: "unread-declaration", types: ["area"] }]);
});
