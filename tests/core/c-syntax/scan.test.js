import test from "ava";
import { looksLikeCpp } from "../../../dist/core/c-syntax/cpp-signs.js";
import { entitiesOf, qualifiedName } from "../../../dist/core/c-syntax/entities.js";
import { scanDeclarations } from "../../../dist/core/c-syntax/scan.js";
import { parseTree } from "../../../dist/core/c-syntax/tree.js";
import { VisibilityReader } from "../../../dist/core/c-syntax/visibility.js";

const scan = (text, isCpp) => scanDeclarations(parseTree(text, "preprocessed").items, isCpp);
const entities = (text, isCpp) => entitiesOf(scan(text, isCpp).declarations, isCpp);
const names = (text, isCpp = true) =>
  entities(text, isCpp).map(([first]) => qualifiedName(first) + (first.isFunction ? "()" : ""));

test("a declarator's name is found however it is wrapped", (t) => {
  const text =
    'int a, *b[3], (*c)(int), (d)(void), (*e(int))[2]; struct s { int m; } f; typedef int g; T h __asm__("x");';
  t.deepEqual(names(text, false), ["a", "b", "c", "d()", "e()", "f", "h"]);
});

test("the parameters of a K&R definition are not variables", (t) => {
  t.deepEqual(names("int sum(a, b) int a; long b; { return a + b; } int after;", false), ["sum()", "after"]);
});

test("C++'s keywords are names in C", (t) => {
  t.deepEqual(names("int class, template; void namespace(int operator);", false), ["class", "template", "namespace()"]);
});

test("overloads that differ only in a scope stay apart, and a definition joins its declaration", (t) => {
  const text = "struct W { void post(K::Type); void post(M::Type); }; inline void W::post(M::Type type) {}";
  t.deepEqual(
    entities(text, true).map(({ length }) => length),
    [1, 2],
  );
});

test("braces in a constraint or an initializer do not end a declaration", (t) => {
  const text = `template <class T> void r(T) requires requires { T{}; } {} int one();
    struct A { A() : a{1}, b{2} {} int two(); int a, b; }; auto three = [] { return 1; }(); int four();`;
  t.deepEqual(names(text), ["one()", "A::A()", "A::two()", "three", "four()"]);
});

test("specializations are listed, and templates are not", (t) => {
  const text = `template <class T> struct C { void m(); }; template <> struct C<float> { void m(); };
    template <class T> T p(); template <> int p<int>(); extern template struct C<int>; C(int) -> C<int>;`;
  t.deepEqual(names(text), ["C<float>::m()", "p<int>()"]);
  t.deepEqual(
    scan(text, true).classInstantiations.map(({ name }) => name.text),
    ["C<int>"],
  );
});

test("a statement that is not understood is listed", (t) => {
  const { unread } = scan('# 7 "a.h"\nstruct a; auto [x, y] = pair(); static_assert(true);', true);
  t.like(unread, [{ text: "auto", line: 7, file: { path: "a.h" } }]);
  t.is(unread.length, 1);
});

test("a #line changes a declaration's place, but not the file that holds it", (t) => {
  const [[{ name }]] = entities('# 1 "main"\n# 1 "parser.h" 1\n# 12 "grammar.y"\nint parse(void);', false);
  t.like(name, { line: 12, file: { path: "grammar.y", includedPath: "parser.h" } });
});

test("visibility comes from the declaration, its class, its namespace or a pragma", (t) => {
  const text = `int none();
    struct __attribute__((visibility("default"))) A { int inherits(); __attribute__((visibility("hidden"))) int own(); };
    namespace n __attribute__((visibility("hidden"))) { int inside(); }
    __declspec(dllimport) int imported();
    #pragma GCC visibility push(hidden)
    int pushed();
    #pragma GCC visibility pop
    int popped();`;
  const reader = new VisibilityReader(parseTree(text, "preprocessed").directives);
  t.deepEqual(
    entities(text, true).map((each) => reader.of(each)),
    [null, "exported", "hidden", "hidden", "exported", "hidden", null],
  );
});

test("nesting without end is refused quickly, and named", (t) => {
  t.is(scan("namespace a {".repeat(5000), true).unread.length, 1);
});

test("a header looks like C++ by its code, and not by its comments", (t) => {
  const cpp = [
    "struct p { p() {} int a; };",
    "struct p { int a = 0; };",
    "enum e : char { A };",
    "struct p { int a; }; void f(p *);",
    "void f(int &a);",
  ];
  t.deepEqual(
    cpp.filter((text) => !looksLikeCpp(text)),
    [],
  );
  const c = [
    "/* class A { public: }; */ struct p { int a; };",
    "struct p { int (*f)(void); int b : 2; };",
    'char *s = "a::b";',
  ];
  t.deepEqual(c.filter(looksLikeCpp), []);
});
