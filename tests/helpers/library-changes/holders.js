// The ways in which one type can hold another, or lead to it. Each makes a subject, as edits.js describes, from an inner one.
//
// `T` is the inner type and `W` the holder's name. `FILL` and `DIGEST` take a pointer to a `T`.

const holder = (header, fill, digest, more) => ({ type: "struct W", header, fill, digest, isClass: true, ...more });
/** `place` is an expression of type `T`. */
const holding = (header, place, more) => holder(header, `FILL(&${place});`, `ADD(DIGEST(&${place}));`, more);
const withNeighbour = (header, place, more) =>
  holder(header, `FILL(&${place}); SET_INT(p->n, 9);`, `ADD(DIGEST(&${place})); ADD_INT(p->n, 9);`, more);
const CPP = { cpp: true };
const BASE = { cpp: true, needsClass: true };
const ALIAS = { type: "W", isClass: false };

/** A typedef of a type from the standard library, whose header is `include`. */
const standard = (include, type, prepare, place) => ({
  ...holder(`typedef std::${type} W;`, `${prepare}; FILL(&${place});`, `ADD(DIGEST(&${place}));`, ALIAS),
  cpp: true,
  include,
});

export const HOLDERS = {
  "a first member": withNeighbour("struct W { T m; char n; };", "p->m"),
  "a last member": withNeighbour("struct W { char n; T m; };", "p->m"),
  "an array": holding("struct W { T m[2]; };", "p->m[1]"),
  "a matrix": holding("struct W { T m[2][2]; };", "p->m[1][1]"),
  "a union": holding("union W { T m; char bytes[256]; };", "p->m", {
    type: "union W",
    isClass: false,
    needsPlain: true,
  }),
  "an anonymous struct": withNeighbour("struct W { int n; struct { T m; }; };", "p->m", { needsPlain: true }),
  "an unnamed struct": withNeighbour("struct W { struct { T m; } inner; int n; };", "p->inner.m"),
  "a typedef": holding("typedef T W;", "*p", ALIAS),
  "a typedef of a pointer": holder("typedef T *W;", "*p = FILL(NEW(T));", "ADD(DIGEST(*p));", ALIAS),
  "a pointer": holder("struct W { T *m; };", "p->m = FILL(NEW(T));", "ADD(DIGEST(p->m));"),
  "a pointer in a list": holder("struct W { struct W *next; T *m; };", "p->m = FILL(NEW(T));", "ADD(DIGEST(p->m));"),
  "a pointer to a pointer": holder(
    "struct W { T **m; };",
    "p->m = (T **)take(8); *p->m = FILL(NEW(T));",
    "ADD(DIGEST(*p->m));",
  ),
  "a pointer to an array": holder(
    "struct W { T (*m)[2]; };",
    "p->m = (T (*)[2])take(2 * sizeof(T)); FILL(MAKE(T, &(*p->m)[1]));",
    "ADD(DIGEST(&(*p->m)[1]));",
  ),
  "a callback member": holder("struct W { Sum (*m)(T *); };", "p->m = DIGEST;", "ADD(p->m(FILL(NEW(T))));"),
  "a callback member's result": holder(
    "struct W { T (*m)(void); };",
    "p->m = W_get;",
    "T v = p->m(); ADD(DIGEST(&v));",
    {
      local: "static T W_get(void) { return *FILL(NEW(T)); }",
    },
  ),
  "a base": withNeighbour("struct W : CLASS { char n; };", "*(T *)p", BASE),
  "a second base": withNeighbour("struct W_first { int k; }; struct W : W_first, CLASS { int n; };", "*(T *)p", BASE),
  "a virtual base": withNeighbour("struct W : virtual CLASS { int n; };", "*(T *)p", { ...BASE, isPlain: false }),
  "a template": withNeighbour("template <class X> struct W_box { X m; int n; }; typedef W_box<T> W;", "p->m", {
    ...CPP,
    type: "W",
  }),
  "a template's pointer": holder(
    "template <class X> struct W_handle { X *m; }; typedef W_handle<T> W;",
    "p->m = FILL(NEW(T));",
    "ADD(DIGEST(p->m));",
    { ...CPP, type: "W" },
  ),
  "a nested class": holding("namespace W_space { struct W_outer { struct W { T m; }; }; }", "p->m", {
    ...CPP,
    type: "W_space::W_outer::W",
  }),
  "a virtual function's parameter": holder(
    "struct W { API virtual Sum m(T *); };",
    "",
    "ADD(p->m(FILL(NEW(T)))); ADD(p->W::m(FILL(NEW(T))));",
    {
      ...CPP,
      isPlain: false,
      source: "Sum W::m(T *v) { return DIGEST(v); }",
    },
  ),
};

export const CONTAINERS = {
  "std::vector": standard("vector", "vector<T>", "p->resize(2)", "(*p)[1]"),
  "std::list": standard("list", "list<T>", "p->resize(1)", "p->back()"),
  "std::map": standard("map", "map<int, T>", "(*p)[1]", "p->begin()->second"),
  "std::unordered_map": standard("unordered_map", "unordered_map<int, T>", "(*p)[1]", "p->begin()->second"),
  "std::array": standard("array", "array<T, 2>", "", "(*p)[1]"),
  "std::pair": standard("utility", "pair<char, T>", "", "p->second"),
  "std::optional": standard("optional", "optional<T>", "*p = *NEW(T)", "**p"),
  "std::shared_ptr": standard("memory", "shared_ptr<T>", "p->reset(NEW(T), [](T *) {})", "**p"),
  "std::function": {
    ...holder("typedef std::function<Sum(T *)> W;", "*p = DIGEST;", "ADD((*p)(FILL(NEW(T))));", ALIAS),
    cpp: true,
    include: "functional",
  },
};
