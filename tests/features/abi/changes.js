// One change for each row of the table in docs/abi.md. Each has its own prefix, so that all fit in one library.
//
// `header` and `source` are templates: `[[old|new]]` gives each version its text. `program` is the body of an old
// program's `main`, which returns 0 only if the library behaves as that program expects.

const row = (name, kind, header, source, program, only) => ({ name, kind, header, source, program, only });
const breaking = (...parts) => ({ ...row(...parts), breaking: true });
const compatible = (...parts) => ({ ...row(...parts), breaking: false });

export const C_CHANGES = [
  breaking(
    "gone",
    "symbol-removed",
    "[[API int gone(void);|]]",
    "[[int gone(void) { return 1; }|]]",
    "return gone() != 1;",
  ),
  compatible(
    "fresh",
    "symbol-added",
    "API int fresh_old(void); [[|API int fresh(void);]]",
    "int fresh_old(void) { return 1; } [[|int fresh(void) { return 2; }]]",
    "return fresh_old() != 1;",
  ),
  breaking(
    "table",
    "variable-type-changed",
    "API extern int table[ [[2|64]] ]; API int table_last(void);",
    "int table[ [[2|64]] ] = { [ [[1|63]] ] = 7 }; int table_last(void) { return table[ [[1|63]] ]; }",
    "table[0] = 1; return table_last() != 7;",
  ),
  breaking(
    "local",
    "thread-local-changed",
    "API extern [[|__thread]] int local; API int local_get(void);",
    "[[|__thread]] int local = 1; int local_get(void) { return local; }",
    "local = 5; return local_get() != 5;",
    /ELF|Mach-O|headers for Linux/,
  ),
  breaking(
    "more",
    "parameter-count-changed",
    "API int more([[|int first,]] int a);",
    "int more([[|int first,]] int a) { return a; }",
    "return more(1234567) != 1234567;",
  ),
  breaking(
    "fewer",
    "parameter-count-changed",
    "API int fewer([[int first,|]] int a);",
    "int fewer([[int first,|]] int a) { return a; }",
    "return fewer(1, 2) != 2;",
  ),
  breaking(
    "scale",
    "parameter-changed",
    "API int scale([[int|double]] by);",
    "int scale([[int|double]] by) { return by; }",
    "return scale(42) != 42;",
  ),
  breaking(
    "result",
    "result-changed",
    "API [[double|int]] result(void);",
    "[[double|int]] result(void) { return 42; }",
    "return result() != 42;",
  ),
  breaking(
    "call",
    "parameter-count-changed",
    "typedef int (*call_back)([[|int tag,]] int value); API int call(call_back f);",
    "int call(call_back f) { return f([[|1,]] 42); }",
    "int echo(int value) { return value; } return call(echo) != 42;",
  ),
  breaking(
    "habit",
    "calling-convention-changed",
    "API int [[|OTHER_CONVENTION]] habit(int a);",
    "int [[|OTHER_CONVENTION]] habit(int a) { return a; }",
    "return habit(1234567) != 1234567;",
    /clang|DLL|headers/,
  ),
  compatible(
    "renamed",
    "parameter-renamed",
    "API int renamed(int [[a|b]]);",
    "int renamed(int [[a|b]]) { return [[a|b]]; }",
    "return renamed(3) != 3;",
  ),
  compatible(
    "alias",
    "type-respelled",
    "typedef int alias_t; API int alias([[int|alias_t]] a, [[|const]] char *text);",
    "int alias([[int|alias_t]] a, [[|const]] char *text) { return a + *text; }",
    'return alias(1, "a") != 98;',
  ),
  breaking(
    "grown",
    "size-changed",
    "struct grown { int a; [[|int b;]] }; API int grown_second(struct grown *all);",
    "int grown_second(struct grown *all) { return all[1].a; }",
    "struct grown all[3] = {{1}, {2}, {3}}; return grown_second(all) != 2;",
  ),
  breaking(
    "strict",
    "alignment-changed",
    "struct [[|__attribute__((aligned(16)))]] strict { int a[4]; }; API int strict_is_aligned(struct strict *s);",
    "int strict_is_aligned(struct strict *s) { return (__UINTPTR_TYPE__)s % _Alignof(struct strict) == 0; }",
    "_Alignas(16) struct { int pad; struct strict s; } holder; return !strict_is_aligned(&holder.s);",
    /ELF|Mach-O|headers/,
  ),
  breaking(
    "swap",
    "member-moved",
    "struct swap { int [[a, b|b, a]]; }; API int swap_a(struct swap *s);",
    "int swap_a(struct swap *s) { return s->a; }",
    "struct swap s = {1, 2}; return swap_a(&s) != 1;",
  ),
  breaking(
    "bits",
    "member-changed",
    "struct bits { unsigned a : [[6|3]]; }; API int bits_a(struct bits *s);",
    "int bits_a(struct bits *s) { return s->a; }",
    "struct bits s = {42}; return bits_a(&s) != 42;",
  ),
  breaking(
    "kind",
    "member-changed",
    "struct kind { [[int|float]] a; }; API int kind_a(struct kind *s);",
    "int kind_a(struct kind *s) { return s->a; }",
    "struct kind s = {42}; return kind_a(&s) != 42;",
  ),
  breaking(
    "lost",
    "member-removed",
    "struct lost { int a; short b; [[short c;|]] }; API void lost_fill(struct lost *s);",
    "void lost_fill(struct lost *s) { s->a = s->b = [[s->c =|]] 1; }",
    "struct lost s = {0}; lost_fill(&s); return s.c != 1;",
  ),
  compatible(
    "label",
    "member-renamed",
    "struct label { int [[a|first]]; }; API int label_a(struct label *s);",
    "int label_a(struct label *s) { return s->[[a|first]]; }",
    "struct label s = {42}; return label_a(&s) != 42;",
  ),
  compatible(
    "moved",
    "member-added",
    "struct moved { char c; [[int a;|union { int a; unsigned raw; };]] }; API int moved_a(struct moved *s);",
    "int moved_a(struct moved *s) { return s->a; }",
    "struct moved s = {1, 42}; return moved_a(&s) != 42;",
  ),
  compatible(
    "choice",
    "member-added",
    "union choice { long long a; [[|short b;]] }; API int choice_a(union choice *u);",
    "int choice_a(union choice *u) { return u->a; }",
    "union choice u = {42}; return choice_a(&u) != 42;",
  ),
  breaking(
    "colour",
    "enumerator-changed",
    "enum colour { colour_red, [[|colour_amber,]] colour_green }; API enum colour colour_go(void);",
    "enum colour colour_go(void) { return colour_green; }",
    "return colour_go() != colour_green;",
  ),
  breaking(
    "mode",
    "enumerator-removed",
    "enum mode { mode_on, [[mode_off|]] }; API int mode_is_known(enum mode m);",
    "int mode_is_known(enum mode m) { return m <= [[mode_off|mode_on]]; }",
    "return !mode_is_known(mode_off);",
  ),
  compatible(
    "level",
    "enumerator-added",
    "enum level { level_low, [[|level_high]] }; API int level_is_low(enum level l);",
    "int level_is_low(enum level l) { return l == level_low; }",
    "return !level_is_low(level_low);",
  ),
];

export const CPP_CHANGES = [
  compatible(
    "hoisted",
    "base-added",
    "[[|struct hoisted_base { int id; };]] struct hoisted [[{ int id;|: hoisted_base {]] int rank; }; API int hoisted_sum(hoisted *h);",
    "int hoisted_sum(hoisted *h) { return h->id * 10 + h->rank; }",
    "hoisted h; h.id = 1; h.rank = 2; return hoisted_sum(&h) != 12;",
  ),
  breaking(
    "motor",
    "virtual-moved",
    "struct API motor { virtual int [[start|stop]](); virtual int [[stop|start]](); }; API motor *motor_make();",
    "int motor::start() { return 1; } int motor::stop() { return 2; } motor *motor_make() { static motor m; return &m; }",
    "return motor_make()->start() != 1;",
  ),
  breaking(
    "plugin",
    "vtable-size-changed",
    "struct API plugin { virtual int id(); [[|virtual int rank();]] }; API int plugin_ask(plugin *p);",
    "int plugin::id() { return 1; } [[|int plugin::rank() { return 1; }]] int plugin_ask(plugin *p) { return p->[[id|rank]](); }",
    "struct own : plugin { virtual int extra() { return 9; } } p; return plugin_ask(&p) != 1;",
  ),
  compatible(
    "shape",
    "symbol-added",
    "struct API shape { virtual int sides(); }; struct API shape_square : shape { virtual int area(); [[|int sides() override;]] }; API shape_square *shape_make();",
    "int shape::sides() { return 4; } int shape_square::area() { return 9; } [[|int shape_square::sides() { return 4; }]] shape_square *shape_make() { static shape_square s; return &s; }",
    "return shape_make()->sides() + shape_make()->area() != 13;",
  ),
  breaking(
    "gain",
    "passing-changed",
    "struct API gain { int value; [[|~gain();]] }; API gain gain_make(int value);",
    "[[|gain::~gain() {}]] gain gain_make(int value) { return {value}; }",
    "return gain_make(42).value != 42;",
  ),
  breaking(
    "child",
    "base-removed",
    "struct child_base { int a; }; struct child [[: child_base|]] { int b; }; API int child_b(child *c);",
    "int child_b(child *c) { return c->b; }",
    "child c; c.a = 1; c.b = 2; return child_b(&c) != 2;",
  ),
  breaking(
    "trap",
    "virtual-changed",
    "struct API trap { virtual int key(); virtual int run() [[|= 0]]; };",
    "int trap::key() { return 0; } int trap::run() { return 1; }",
    "trap own; trap *volatile p = &own; return p->run() != 1;",
  ),
  breaking(
    "tail",
    "member-added",
    "struct API tail { virtual void reset(); char a; [[|char b;]] };",
    "void tail::reset() { a = [[|b =]] 0; }",
    "struct own : tail { char mine = 5; } t; t.reset(); return t.mine != 5;",
    /ELF|Mach-O|headers for Linux/,
  ),
];

const PRELUDE = `#if defined _WIN32
#define API __declspec(dllexport)
#else
#define API
#endif
#if defined __i386__
#define OTHER_CONVENTION __attribute__((fastcall))
#elif defined _WIN32
#define OTHER_CONVENTION __vectorcall
#else
#define OTHER_CONVENTION __attribute__((ms_abi))
#endif`;

/** The files `old/lib.h`, `old/SOURCE`, `new/lib.h` and `new/SOURCE`. */
export function filesFor(changes, sourceName) {
  const files = {};
  for (const [index, side] of ["old", "new"].entries()) {
    const lines = (key) => changes.map((each) => each[key].replace(/\[\[(.*?)\|(.*?)\]\]/g, `$${index + 1}`));
    files[`${side}/lib.h`] = [PRELUDE, ...lines("header"), ""].join("\n");
    files[`${side}/${sourceName}`] = ['#include "lib.h"', ...lines("source"), ""].join("\n");
  }
  return files;
}
