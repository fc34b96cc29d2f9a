import { readFileSync, truncateSync, writeFileSync } from "node:fs";
import { abi } from "../../../../dist/index.js";
import { testWith } from "../../../helpers/needs.js";
import { sides, subjects, unchecked } from "./sides.js";

/** What abidw leaves out or writes differently, beside members that change. */
const SOURCES = {
  "a.c": `#include <stdarg.h>
    typedef struct { unsigned a:3, b:5; int :0; long c; union { int u; float f; }; char x[2][3]; int flex[]; } T;
    struct __attribute__((aligned(32))) wide { _Atomic int count; unsigned alone:3; «int|float» level; int none[0]; };
    struct __attribute__((packed)) tight { char c; int i; };
    enum sign { LOW = -1, «HIGH = 5|HIGH = 6» }; typedef enum { TOP = 0xffffffffu } top;
    typedef float vector __attribute__((vector_size(16)));
    int f(T *t, enum sign s, struct opaque *o, void (*callback)(int, ...), const volatile char *restrict p, ...) { return 0; }
    __typeof__(f) other __attribute__((alias("f")));
    __thread long double local; const int table[«4|5»] = { 1 }; _Atomic int counter;
    void g(top t, struct wide *w, struct tight i, vector v, _Complex double z, _Bool b, va_list list, __int128 n) {}
    __asm__(".globl label\\nlabel: ret");`,
  "a.cpp": `namespace n { struct Empty {}; struct Shared { long q; };
    struct Base { virtual ~Base(); «|virtual void first();» virtual int v(int) const = 0; int x; static int s; struct In { int i; }; };
    struct Derived : Empty, Base, virtual Shared { Derived(int); int v(int) const override; virtual void w(In &&, In &);
      int Base::*member; void (Base::*method)(); static void make(); typedef int Count; Count count; };
    template <class T> struct Box { T t; «|T more;» }; enum class Small : char { X };
    Base::~Base() {} «|void Base::first() {}» int Base::s; Derived::Derived(int) {} int Derived::v(int) const { return 0; }
    void Derived::w(In &&, In &) {} void Derived::make() {} template <class T> using Same = T; Same<int> one(Same<Small>) { return 0; } Same<Shared *> two(Same<double>) { return 0; } void h(Box<unsigned long>, Small, decltype(nullptr)) {} }`,
};
const FLAGS = {
  plain: "",
  terse:
    "--no-architecture --no-corpus-path --no-comp-dir-path --no-show-locs --no-parameter-names --no-write-default-sizes --type-id-style hash --annotate",
};

for (const [file, source] of Object.entries(SOURCES)) {
  testWith("g++", "abidw")(`abidw's XML of ${file} gives the verdicts that the library gives`, async (t) => {
    const { both, check, path } = await sides(
      t,
      { [file]: source, "a.map": "V1 { global: *; }; V2 {} V1;" },
      `gcc -w -g -shared -fPIC -Wl,-soname,liba.so.1 -Wl,--version-script=SIDE/a.map SIDE/${file} -o SIDE/lib.so`,
      ...Object.entries(FLAGS).map(([name, flags]) => `abidw ${flags} SIDE/lib.so --out-file SIDE/${name}.abi`),
    );
    const [old, now] = both("lib.so");
    const expected = subjects(await check("lib.so"));
    t.true(expected.length >= 2);
    for (const name of Object.keys(FLAGS)) {
      const [oldXml, newXml] = both(`${name}.abi`);
      for (const same of [
        [oldXml, old],
        [old, oldXml],
      ]) {
        const result = await abi(same);
        t.deepEqual(result.changes, [], name);
        t.true(unchecked(result).includes(oldXml));
      }
      for (const pair of [
        [oldXml, now],
        [old, newXml],
        [oldXml, newXml],
      ])
        t.deepEqual(subjects(await abi(pair)), expected, pair.join());
    }
    await abi(both("plain.abi")[0], { save: path("saved.json") });
    t.deepEqual(subjects(await abi(path("saved.json"), now)), expected);
  });
}

testWith("gcc", "abidw")("XML that is cut off, has entities or is too large is refused", async (t) => {
  const { both } = await sides(
    t,
    { "a.c": "int f(void) { return 0; }" },
    "gcc -g -shared SIDE/a.c -o SIDE/lib.so",
    "abidw SIDE/lib.so --out-file SIDE/a.abi",
  );
  const [[xml], [library]] = [both("a.abi"), both("lib.so")];
  const text = readFileSync(xml, "utf8");
  for (const [bad, code] of [
    [text.slice(0, text.length / 2), "damaged"],
    [`<!DOCTYPE a [<!ENTITY name "f">]>${text.replace("name='f'", "name='&name;'")}`, "unsupported"],
    [text.replace("name='f'", "name='&name;'"), "damaged"],
    ['<?xml version="1.0"?><project/>', "unknown-format"],
    [`<abi-corpus>${"<a>".repeat(1000)}`, "too-large"],
  ]) {
    writeFileSync(xml, bad);
    await t.throwsAsync(abi(xml, library), { code });
  }
  truncateSync(xml, 257 * 2 ** 20);
  await t.throwsAsync(abi(xml, library), { code: "too-large" });
});
