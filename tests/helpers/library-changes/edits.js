// The edits that a new version may make to a type. None says whether it is harmful: running an old program decides that.
//
// In all texts, `@` stands for the case's own prefix, and `«old|new»` gives each version its text. An edit makes a subject:
//
//   type          how the source spells the type
//   header        its declarations
//   source        what only the library defines
//   local         what the program and the library each define for themselves
//   fill, digest  statements that store known values in `*p`, and that add all that `*p` holds to `sum`
//
// `blind` names the facts that an input needs in order to see the edit. forms.js lists which inputs lack them.

const SCALARS = [
  ["char", "INT"],
  ["short", "INT"],
  ["int", "INT"],
  ["long long", "INT"],
  ["float", "REAL"],
  ["double", "REAL"],
  ["void *", "PTR"],
];
export const NEIGHBOUR_COUNT = SCALARS.length;

/** A value is written `INT a`, or `INT «a|b.x»` where its name changes. */
function touching(values, added = []) {
  const each = (list, verb) =>
    list.map((value, index) => value.replace(/^(\S+) (.*)/, `${verb}_$1(p->$2, ${index + 1});`)).join(" ");
  return { fill: `«|${each(added, "SET")}» ${each(values, "SET")}`, digest: each(values, "ADD") };
}

/** A struct in which `members` stand between the case's random neighbours. `last` leaves out those after them. */
function record(members, values, { added, head = "", attributes = "", first = "", last, ...more } = {}) {
  const make = ({ before, after, isTypedef }) => {
    const neighbours = (indexes, letter) => indexes.map((index, n) => [...SCALARS[index], `${letter}${n}`]);
    const [front, back] = [neighbours(before, "x"), neighbours(last ? [] : after, "y")];
    const declared = (list) => list.map(([type, , name]) => `${type} ${name};`).join(" ");
    const body = `{ ${first} ${declared(front)} ${members} ${declared(back)} }`;
    const isUntagged = isTypedef && !more.cpp;
    const { fill, digest } = touching(
      [...values, ...[...front, ...back].map(([, kind, name]) => `${kind} ${name}`)],
      added,
    );
    const definition = isUntagged
      ? `typedef struct ${attributes} ${body} @s;`
      : `struct ${attributes} @s ${head} ${body};`;
    return {
      type: isUntagged ? "@s" : "struct @s",
      header: `${more.header ?? ""} ${definition}`,
      source: more.source,
      fill,
      digest: `${digest} ${more.digest ?? ""}`,
      isClass: true,
    };
  };
  return { ...more, make };
}

const INT_A = ["INT a"];
const INT_AB = ["INT a", "INT b"];

const RECORD_EDITS = {
  "nothing changes": record("int a;", INT_A),
  "a member is appended": record("int a; «|int z;»", INT_A, { added: ["INT z"], last: true, growsAtEnd: true }),
  "a pointer is appended": record("int a; «|void *z;»", INT_A, { added: ["PTR z"], last: true, growsAtEnd: true }),
  "a byte is appended": record("int b; char a; «|char z;»", INT_AB, { added: ["INT z"], last: true, growsAtEnd: true }),
  "a member is appended after a version": record("long long a; «|long long z;»", ["INT version", "INT a"], {
    first: "int version;",
    added: ["INT z"],
    last: true,
    growsAtEnd: true,
    isVersioned: true,
  }),
  "a member is inserted": record("«|int z;» int a;", INT_A, { added: ["INT z"] }),
  "a member fills a hole": record("long long c; char a; «|char z;» int b;", [...INT_AB, "INT c"], { added: ["INT z"] }),
  "a member is removed": record("int a; «short b;|»", ["INT a", "«INT|NONE» b"]),
  "two members change places": record("int «a, b|b, a»;", INT_AB),
  "a member is renamed": record("int «a|z»;", ["INT «a|z»"]),
  "a member is widened": record("«int|long long» a;", INT_A),
  "a member is narrowed": record("«int|short» a;", INT_A),
  "an integer member becomes a float": record("«int|float» a;", ["«INT|REAL» a"]),
  "a member loses its sign": record("«int|unsigned» a;", INT_A),
  "a member gets a typedef": record("«int|@number» a;", INT_A, { header: "typedef int @number;" }),
  "a member becomes volatile": record("«|volatile» int a;", INT_A),
  "a member becomes an enum": record("«unsigned|enum @e» a;", ["ENUM a"], { header: "«|enum @e { @one = 1 };»" }),
  "an array grows": record("short a[«2|3»];", ["INT a[0]", "INT a[«1|2»]"], { growsAtEnd: true }),
  "an array is transposed": record("int a«[2][3]|[3][2]»;", ["INT a[0][1]", "INT a[1][0]"]),
  "an array gains a dimension": record("int a«[4]|[2][2]»;", ["INT a«[1]|[0][1]»", "INT a«[2]|[1][0]»"]),
  "an array becomes a struct": record("«void *a[2]|struct { void *next, *last; } a»;", [
    "PTR a«[0]|.next»",
    "PTR a«[1]|.last»",
  ]),
  "an array becomes a struct of other kinds": record("«int a[2]|struct { int i; float f; } a»;", [
    "INT a«[0]|.i»",
    "«INT|REAL» a«[1]|.f»",
  ]),
  "members become an array": record("float «a, b|z[2]»;", ["REAL «a|z[0]»", "REAL «b|z[1]»"]),
  "members go into a struct": record("«char a; int b;|struct @g g;»", ["INT «a|g.a»", "INT «b|g.b»"], {
    header: "«|struct @g { char a; int b; };»",
  }),
  "members go into a struct in another order": record("«int a, b;|struct { int b, a; } g;»", [
    "INT «a|g.a»",
    "INT «b|g.b»",
  ]),
  "members leave a struct": record("«struct { short a, b; } g;|short a, b;»", ["INT «g.a|a»", "INT «g.b|b»"]),
  "a member goes into an anonymous union": record("«int a;|union { int a; unsigned z; };»", INT_A),
  "a member goes into a named union": record("«int a;|union { int a; char z[4]; } u;»", ["INT «a|u.a»"]),
  "a union gains a smaller member": record("union { long long a; «|short z;» } u;", ["INT u.a"]),
  "a union gains a larger member": record("union { int a; «|int z[5];» } u;", ["INT u.a"], { growsAtEnd: true }),
  "a union of floats gains an integer": record("union { double a; «|long long z;» } u;", ["REAL u.a"]),
  "a bit-field is widened": record("unsigned a : «3|5»;", ["BITS a"]),
  "a bit-field is appended": record("unsigned a : 3; «|unsigned z : 2;»", ["BITS a"], { added: ["BITS z"] }),
  "a bit-field is inserted": record("«|unsigned z : 2;» unsigned a : 3;", ["BITS a"], { added: ["BITS z"] }),
  "a bit-field gains a sign": record("«unsigned|signed» a : 3;", ["BITS a"]),
  "reserved bits are put to use": record(
    "unsigned a : 3; «|unsigned z : 1;» unsigned reserved : «29|28»;",
    ["BITS a"],
    {
      added: ["BITS z"],
    },
  ),
  "a reserved member is put to use": record("int a; int «reserved1|z»;", INT_A, { added: ["INT z"] }),
  "a reserved array is partly used": record("int a; «|int z;» char padding[«12|8»];", INT_A, { added: ["INT z"] }),
  "a reserved array is overdrawn": record("int a; «|int z[3];» int reserved[«2|1»];", INT_A, {
    added: ["INT z[2]"],
    growsAtEnd: true,
  }),
  "a member changes places with a reserved one": record("int «a, spare|spare, a»;", INT_A),
  "the struct is packed": record("char a; int b;", INT_AB, {
    attributes: "«|__attribute__((packed))»",
    blind: "packing",
  }),
  "the struct is aligned": record("int a[8];", ["INT a[7]"], {
    attributes: "«|__attribute__((aligned(16)))»",
    blind: "alignment",
  }),
  "a struct member gets a type with the same members": record("struct «@g|@h» g;", ["INT g.a", "REAL g.b"], {
    header: "struct @g { int a; float b; }; struct @h { int a; float b; };",
  }),
  "a struct member gets a type with other members": record("struct «@g|@h» g;", ["INT g.a", "REAL g.b"], {
    header: "struct @g { int a; float b; }; struct @h { float b; int a; };",
  }),
  "an array of structs is unrolled": record("«struct { char a; int b; } g[2];|char a; int b; char c; int d;»", [
    "INT «g[0].a|a»",
    "INT «g[1].b|d»",
  ]),
  "a struct becomes a union": record("«struct|union» { int a, b; } g;", ["INT g.a", "INT g.b"]),
  "a pointer gains a level": record("int *«|*»a;", [], { digest: "ADD(sizeof *p->a);" }),
  "a pointee is widened": record("«int|long long» *a;", [], { digest: "ADD(sizeof *p->a);" }),
  "a pointee becomes const": record("«|const» char *a;", ["PTR a"]),
  "a void pointer gets a type": record("«void|struct @s2» *a;", ["PTR a"], { header: "«|struct @s2 { int i; };»" }),
};

const cpp = (members, values, more) => record(members, values, { ...more, cpp: true });

/** A class whose virtual functions each return their own number. `calls` are those that the old version has. */
function dynamic(declarations, calls, { source = "", ...more } = {}) {
  const definitions = calls.map((name, index) => `int @s::${name}() { return ${index + 1}; }`);
  const digest = `${calls.map((name) => `ADD(p->${name}());`).join(" ")} ${more.digest ?? ""}`;
  const members = `${declarations.replaceAll("virtual", "API virtual")} int a;`;
  return cpp(members, INT_A, { ...more, source: `${definitions.join(" ")} ${source}`, digest, isDynamic: true });
}

const NEW_VIRTUAL = { source: "«|int @s::z() { return 77; }»", digest: "«|sum += p->z() - 77;»" };
const TAIL = { added: ["INT z"], last: true, growsAtEnd: true };

const CLASS_EDITS = {
  "a virtual function is inserted": dynamic(
    "virtual int f(); «|virtual int z();» virtual int g();",
    ["f", "g"],
    NEW_VIRTUAL,
  ),
  "a virtual function is appended": dynamic("virtual int f(); «|virtual int z();»", ["f"], NEW_VIRTUAL),
  "virtual functions change places": dynamic("virtual int «f|g»(); virtual int «g|f»();", ["f", "g"]),
  "a virtual function is removed": dynamic("«virtual int z();|» virtual int f();", ["f"], {
    source: "«int @s::z() { return 77; }|»",
  }),
  "a virtual destructor is inserted": dynamic("«|virtual ~@s();» virtual int f();", ["f"], {
    source: "«|@s::~@s() {}»",
  }),
  "a plain method is added": dynamic("virtual int f(); «|API int z();»", ["f"], NEW_VIRTUAL),
  "an override is added": dynamic("virtual int f(); «|virtual int g();»", ["f"], {
    header: "struct @b { API virtual int g(); };",
    head: ": @b",
    source: "int @b::g() { return 5; } «|int @s::g() { return 5; }»",
    digest: "ADD(p->g());",
  }),
  "an override's result becomes covariant": dynamic("virtual int f(); virtual «@b|@s» *self();", ["f"], {
    header: "struct @b { API virtual @b *self(); int b; };",
    head: ": @b",
    source: "@b *@b::self() { return this; } «@b|@s» *@s::self() { return this; }",
    digest: "ADD(p->self() == p);",
  }),
  "a virtual function's result becomes a double": dynamic("virtual int f(); virtual «int|double» g();", ["f"], {
    source: "«int|double» @s::g() { return 1234567; }",
    digest: "ADD(p->g()); ADD(sizeof p->g());",
  }),
  "the first virtual function is added": cpp("«|API virtual int z();» int a;", INT_A, NEW_VIRTUAL),
  "a destructor is added": cpp("int a; «|API ~@s();»", INT_A, { source: "«|@s::~@s() {}»" }),
  "a defaulted destructor is added": cpp("int a; «|~@s() = default;»", INT_A),
  "a copy constructor is added": cpp(
    "int a; @s() {} «|@s(const @s &o) { __builtin_memcpy((void *)this, &o, sizeof o); }»",
    INT_A,
  ),
  "a constructor is added": cpp("int a; «|@s() {}»", INT_A),
  "a static member is added": cpp("int a; «|API static int z;»", INT_A, { source: "«|int @s::z;»" }),
  "an empty base is added": cpp("int a;", INT_A, { header: "struct @b {};", head: "«|: @b»" }),
  "an empty base is removed": cpp("int a;", INT_A, { header: "struct @b {};", head: "«: @b|»" }),
  "a base is added": cpp("int a;", INT_A, { header: "struct @b { int z; };", head: "«|: @b»", added: ["INT z"] }),
  "a member moves into a base": cpp("int a;", INT_AB, {
    header: "«|struct @b { long long b; };»",
    head: "«|: @b»",
    first: "«long long b;|»",
  }),
  "a base is dissolved": cpp("int a;", INT_AB, {
    header: "«struct @b { long long b; };|»",
    head: "«: @b|»",
    first: "«|long long b;»",
  }),
  "bases change places": cpp("int a;", [...INT_AB, "INT c"], {
    header: "struct @b { int b; }; struct @c { int c; };",
    head: ": «@b, @c|@c, @b»",
  }),
  "a base becomes virtual": cpp("int a;", INT_AB, { header: "struct @b { int b; };", head: ": «|virtual» @b" }),
  "a byte follows a constructor": cpp("@s() {} int b; char a; «|char z;»", INT_AB, TAIL),
  "a byte follows a private member": cpp("private: int hidden; public: char a; «|char z;»", INT_A, TAIL),
  "a byte follows an initialiser": cpp("int b = 0; char a; «|char z;»", INT_AB, TAIL),
  "a byte follows a vtable pointer": cpp("API virtual int f(); char a; «|char z;»", INT_A, {
    ...TAIL,
    source: "int @s::f() { return 1; }",
  }),
};

/** The program uses each of `names`. It does not use an end marker, whose value means nothing to the library. */
function enumeration(enumerators, names, { head = "", after = "", ...more } = {}) {
  const make = ({ isTypedef }) => ({
    type: isTypedef ? "@s" : "enum @s",
    header: `${isTypedef ? `typedef enum ${head} { ${enumerators} } @s;` : `enum @s ${head} { ${enumerators} };`}${after}`,
    fill: "*p = @first;",
    digest: `ADD(*p); ${names.map((name) => `ADD(${name});`).join(" ")}`,
  });
  return { ...more, make };
}

const ENUM_EDITS = {
  "an enumerator is appended": enumeration("@first, @b «|, @z»", ["@b"]),
  "an enumerator is inserted": enumeration("@first, «|@z,» @b, @c", ["@b", "@c"]),
  "an enumerator is removed": enumeration("@first, «@b,|» @c = 2", ["«@b|-1»", "@c"]),
  "an enumerator is renamed": enumeration("@first, «@b|@z»", ["«@b|@z»"]),
  "an enumerator gets another value": enumeration("@first, @b = «4|8»", ["@b"]),
  "enumerators change places": enumeration("@first, «@b, @c|@c, @b»", ["@b", "@c"]),
  "an end marker moves": enumeration("@first, @b, «|@z,» @COUNT", ["@b"]),
  "an enumerator is inserted before others and an end marker": enumeration("@first, «|@z,» @b, @LAST", ["@b"]),
  "an enumerator becomes a macro": enumeration("@first «, @b|»", ["@b"], {
    after: "\n«|#define @b 1»\n",
    blind: "macros",
  }),
  "an enumerator becomes a macro of another value": enumeration("@first «, @b|»", ["@b"], {
    after: "\n«|#define @b 2»\n",
  }),
  "an enum outgrows an int": enumeration("@first «|, @z = 1LL << 40»", []),
  "an enum gets a narrower type": enumeration("@first, @b", ["@b"], { head: ": «int|short»", cpp: true }),
};

function scalar(types, kind) {
  const make = ({ isTypedef }) => ({
    type: isTypedef ? "@s" : types,
    header: isTypedef ? `typedef ${types} @s;` : "",
    fill: `SET_${kind}(*p, 1);`,
    digest: `ADD_${kind}(*p, 1);`,
  });
  return { make, mayBeNameless: true };
}

const SCALAR_EDITS = {
  "an integer is widened": scalar("«int|long long»", "INT"),
  "an integer is narrowed": scalar("«int|short»", "INT"),
  "an integer loses its sign": scalar("«int|unsigned»", "INT"),
  "a float becomes a double": scalar("«float|double»", "REAL"),
  "a double becomes an integer": scalar("«double|long long»", "«REAL|INT»"),
};

/** The edits to a signature: its result, parameters and body, and an expression that calls `CALL`. */
export const SIGNATURES = {
  "a parameter is prepended": ["int", "«|int z,» int a", "return a;", "CALL(«|0,» 1234567)"],
  "a parameter is appended": ["int", "int a «|, int z»", "return a «|+ (z != 7654321)»;", "CALL(5 «|, 7654321»)"],
  "a parameter is removed": ["int", "int a «, int b|»", "return a «+ b|»;", "CALL(5 «, 6|»)"],
  "a parameter is renamed": ["int", "int «a|z»", "return «a|z»;", "CALL(5)"],
  "a parameter becomes a double": ["int", "«int|double» a", "return a == 1234567;", "CALL(1234567)"],
  "a parameter is narrowed": ["int", "«long long|int» a", "return a > 1LL << 35;", "CALL(1LL << 40)"],
  "a parameter's pointee becomes const": ["int", "«|const» char *a", "return *a;", 'CALL((char *)"a")'],
  "a result becomes a double": ["«int|double»", "int a", "return a + 1234567;", "CALL(1)"],
  "a void result becomes an integer": [
    "«void|int»",
    "int *a",
    "*a = 3; «|return 7654321;»",
    "«(CALL(&n), n)|(CALL(&n) == 7654321) * 3»",
  ],
  "a result becomes void": ["«int|void»", "int *a", "*a = 3; «return 7654321;|»", "«CALL(&n)|(CALL(&n), n)»"],
};

/** The first parameter gives each case's callback a type of its own. */
function callback([result, parameters, body, call]) {
  const make = () => ({
    type: "@s",
    header: `struct @tag { int i; }; typedef ${result} (*@s)(struct @tag *tag, ${parameters});`,
    local: `static ${result} @own(struct @tag *tag, ${parameters}) { ${body} }`,
    fill: "*p = @own;",
    digest: `int n = 0; clear_registers(0, 0, 0); ADD(${call.replaceAll("CALL(", "(*p)(0, ")});`,
  });
  return { make };
}

export const EDITS = {
  ...RECORD_EDITS,
  ...CLASS_EDITS,
  ...ENUM_EDITS,
  ...SCALAR_EDITS,
  ...Object.fromEntries(Object.entries(SIGNATURES).map(([name, parts]) => [`${name} in a callback`, callback(parts)])),
};
