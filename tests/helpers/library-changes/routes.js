// The ways in which a value goes between a program and a library, and the edits to symbols themselves.
//
// `program` computes `got`, the digest of what arrived. `allocates` marks a route on which programs plainly make the value.

import { SIGNATURES } from "./edits.js";

const route = (header, source, program, more) => ({ header, source, program, ...more });
const OWN = "FILL(NEW(T))";
const ALLOCATES = { allocates: true };
const CPP = { cpp: true };

/** A function with one parameter, which `pointer` turns into a pointer. */
const taking = (parameter, pointer, argument, more) =>
  route(
    `API Sum @use(${parameter});`,
    `Sum @use(${parameter}) { return DIGEST((T *)${pointer}); }`,
    `got = @use(${argument});`,
    { ...ALLOCATES, ...more },
  );

/** The library fills the variable at `place`, and the program reads it there. */
const variable = (declaration, definition, place, more) =>
  route(
    `${declaration}; API void @set(void);`,
    `${definition}; void @set(void) { FILL(MAKE(T, &${place})); }`,
    `@set(); got = DIGEST((T *)&${place});`,
    { ...ALLOCATES, ...more },
  );

export const ROUTES = {
  "a pointer parameter": taking("T *v", "v", OWN),
  "a const pointer parameter": taking("T const *v", "v", OWN),
  "an array parameter": taking("T v[]", "v", OWN),
  "a parameter": taking("T v", "&v", `*${OWN}`),
  "a reference parameter": taking("T &v", "&v", `*${OWN}`, CPP),
  "an rvalue reference parameter": taking("T &&v", "&v", `(T &&)*${OWN}`, CPP),
  "a void pointer": taking("void *v", "v", OWN, { allocates: false, isUntyped: true }),
  "an out parameter": route(
    "API void @get(T **v);",
    `void @get(T **v) { *v = ${OWN}; }`,
    "T *v; @get(&v); got = DIGEST(v);",
  ),
  "a result": route(
    "API T @get(void);",
    `T @get(void) { return *${OWN}; }`,
    "T v = @get(); got = DIGEST(&v);",
    ALLOCATES,
  ),
  "a pointer result": route("API T *@get(void);", `T *@get(void) { return ${OWN}; }`, "got = DIGEST(@get());"),
  "a handle": route(
    "API T *@create(void); API Sum @use(T *v);",
    `T *@create(void) { return ${OWN}; } Sum @use(T *v) { return DIGEST(v); }`,
    "got = @use(@create());",
  ),
  "a variable": variable("API extern T @v", "T @v", "@v"),
  "an array variable": variable("API extern T @v[2]", "T @v[2]", "@v[1]"),
  "an array variable of open length": variable("API extern T @v[]", "T @v[2]", "@v[1]"),
  "a thread-local variable": variable("API extern __thread T @v", "__thread T @v", "@v", {
    needsPlain: true,
    notOn: "windows",
  }),
  "a static member": variable("struct @k { API static T v; }", "T @k::v", "@k::v", CPP),
  "a variable in a namespace": variable("namespace @n { API extern T v; }", "T @n::v", "@n::v", CPP),
  "a const variable": route(
    "API extern T const @v;",
    "T const @v = ZERO;",
    `got = *(const volatile char *)&@v + DIGEST(${OWN});`,
    { ...ALLOCATES, needsPlain: true },
  ),
  "a pointer variable": route(
    "API extern T *@v; API void @set(void);",
    `T *@v; void @set(void) { @v = ${OWN}; }`,
    "@set(); got = DIGEST(@v);",
  ),
  "a callback's pointer parameter": route(
    "API Sum @call(Sum (*f)(T *));",
    `Sum @call(Sum (*f)(T *)) { return f(${OWN}); }`,
    "got = @call(DIGEST);",
  ),
  "a callback's parameter": route(
    "typedef Sum @f(T); API Sum @call(@f *f);",
    `Sum @call(@f *f) { return f(*${OWN}); }`,
    "got = @call(@callback);",
    { ...ALLOCATES, local: "static Sum @callback(T v) { return DIGEST(&v); }" },
  ),
  "a callback variable's result": route(
    "API extern T *(*@hook)(void); API Sum @call(void);",
    "T *(*@hook)(void); Sum @call(void) { return DIGEST(@hook()); }",
    "@hook = @callback; got = @call();",
    { ...ALLOCATES, local: `static T *@callback(void) { return ${OWN}; }` },
  ),
  "a method's object": route(
    "struct @k { T m; API Sum use(); };",
    "Sum @k::use() { return DIGEST(&m); }",
    "@k *c = NEW(@k); FILL(&c->m); got = c->use();",
    { ...CPP, ...ALLOCATES, hasMethods: true },
  ),
  "an interface's parameter": route(
    "struct @k { virtual Sum use(T v) = 0; }; API Sum @call(@k *c);",
    `Sum @call(@k *c) { return c->use(*${OWN}); }`,
    "struct Own : @k { Sum use(T v) { return DIGEST(&v); } }; got = @call(NEW(Own));",
    { ...CPP, ...ALLOCATES },
  ),
  "an exception": route(
    "API void @fail(void);",
    `void @fail(void) { throw *${OWN}; }`,
    "try { @fail(); } catch (T &v) { got = DIGEST(&v); }",
    { ...CPP, isUntyped: true, needsRuntime: true },
  ),
};

/** `program` is an expression, whose value must be the same with both libraries. */
const symbol = (header, source, program, more) => ({ header, source, program, ...more });
const GETTER = "API int @get(void);";
const COPIED = { notOn: "apple" };

function functionEdits(name, [result, parameters, body, call], inMethods) {
  const edit = (header, qualified, callee, language) =>
    symbol(header, `${result} ${qualified}(${parameters}) { ${body} }`, call.replaceAll("CALL", callee), {
      ...(language && inMethods),
      ...language,
    });
  const inClass = (keyword) => `struct @k { API ${keyword} ${result} f(${parameters}); };`;
  return [
    [`${name} in a function`, edit(`API ${result} @f(${parameters});`, "@f", "@f")],
    [`${name} in a method`, edit(inClass(""), "@k::f", "NEW(@k)->f", CPP)],
    [`${name} in a static method`, edit(inClass("static"), "@k::f", "@k::f", CPP)],
  ];
}

export const SYMBOL_EDITS = {
  ...Object.fromEntries([
    ...Object.entries(SIGNATURES).flatMap(([name, parts]) => functionEdits(name, parts)),
    ...functionEdits(
      "parameters change places",
      ["int", "«int a, int b|int b, int a»", "return a - b;", "CALL(5, 3)"],
      { blind: "names of methods' parameters" },
    ),
  ]),
  "a function is removed": symbol("«API int @f(void);|»", "«int @f(void) { return 1; }|»", "@f()"),
  "a function is added": symbol(
    `${GETTER} «|API int @f(void);»`,
    "int @get(void) { return 1; } «|int @f(void) { return 2; }»",
    "@get()",
  ),
  "a function becomes inline": symbol(
    "«API int @f(void);|static inline int @f(void) { return 1; }»",
    "«int @f(void) { return 1; }|»",
    "@f()",
  ),
  "a function becomes a variable": symbol("API extern int @f«(void)|»;", "int @f«(void) { return 1; }| = 1;»", "@f()"),
  "a function gets another convention": symbol(
    "API int «|OTHER_CONVENTION» @f(int a);",
    "int «|OTHER_CONVENTION» @f(int a) { return a; }",
    "@f(1234567)",
    { blind: "conventions" },
  ),
  "a method becomes static": symbol(
    "struct @k { API «|static» int f(int a); };",
    "int @k::f(int a) { return a; }",
    "NEW(@k)->f(1234567)",
    CPP,
  ),
  "a method becomes const": symbol(
    "struct @k { API int f() «|const»; };",
    "int @k::f() «|const» { return 1; }",
    "NEW(@k)->f()",
    CPP,
  ),
  "a variable is removed": symbol("«API extern int @v;|»", "«int @v = 5;|»", "@v"),
  "a variable becomes const": symbol(
    `API extern «|const» int @v; ${GETTER}`,
    "«|const» int @v = 5; int @get(void) { return @v; }",
    "(@v = 6, @get())",
  ),
  "a variable becomes writable": symbol(
    `API extern «const|» int @v; ${GETTER}`,
    "«const|» int @v = 5; int @get(void) { «|@v = 5;» return @v; }",
    "@get() + *(const volatile int *)&@v",
    COPIED,
  ),
  "a variable becomes thread-local": symbol(
    `extern «|__thread» int @v; ${GETTER}`,
    "«|__thread» int @v = 5; int @get(void) { return @v; }",
    "(@v = 6, @get())",
    { notOn: "windows" },
  ),
  "a variable becomes protected": symbol(
    `extern «|__attribute__((visibility("protected")))» int @v; ${GETTER}`,
    "int @v = 5; int @get(void) { return @v; }",
    "(@v = 6, @get())",
    { notOn: "windows apple" },
  ),
  "an array variable shrinks": symbol("API extern int @v[«4|2»];", "int @v[] = { 1, 2 «, 3, 1234567|» };", "@v[3]"),
};
