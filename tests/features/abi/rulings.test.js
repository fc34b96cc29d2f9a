// The rulings that need more than the types: what is to review, what is told as one change, and what a report shows.
import { readFileSync, writeFileSync } from "node:fs";
import { execa } from "execa";
import { abi } from "../../../dist/index.js";
import { build, ZIG } from "../../helpers/binaries.js";
import { scratch, truelayout } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";
import { X64 } from "../../helpers/sources.js";

const GCC = "x86_64-linux-gnu-gcc";

/** Writes each file in two versions, under old/ and new/. `«old|new»` gives each its text. */
function versions(files) {
  return Object.fromEntries(
    Object.entries(files).flatMap(([name, text]) =>
      ["old", "new"].map((side, index) => [`${side}/${name}`, text.replace(/«(.*?)\|(.*?)»/gs, `$${index + 1}`)]),
    ),
  );
}

function fromHeaders(t, name, text, options) {
  const folder = scratch(t, versions({ [name]: text }));
  return abi(`${folder}/old`, `${folder}/new`, { target: X64, ...options });
}

function libraries(t, files, oldFlags = "", newFlags = oldFlags) {
  const command = (side, flags) => `${GCC} -g -shared -fPIC ${flags} ${side}/a.c -o ${side}/liba.so`;
  return build(t, versions(files), command("old", oldFlags), command("new", newFlags));
}

const gravityOf = ({ breaking, review }) => (breaking ? "breaking" : review ? "review" : "compatible");
const summaryOf = ({ changes }) => Object.fromEntries(changes.map((change) => [change.subject, gravityOf(change)]));

testWith(ZIG)(
  "a record that grows at its end is to review only where programs do not seem to allocate it",
  async (t) => {
    const uses = {
      result: ["review", "const T *T_get(void);"],
      handle: ["review", "int T_open(T **made); void T_close(T *);"],
      event: ["review", "void T_listen(void (*listener)(const T *));"],
      unnamed: ["review", ""],
      versioned: ["review", "void T_register(const T *);", "int iVersion;"],
      taken: ["breaking", "void T_fill(T *);"],
      initialised: ["breaking", "T *T_new(void); void T_init(T *);"],
      borrowed: ["breaking", "T *T_first(void); void T_add(T *);"],
      timer: ["breaking", "void T_start(T *, void (*expired)(T *));"],
      copied: ["breaking", "T T_get(void);", "int version;"],
      exported: ["breaking", "extern const T T_default;", "int version;"],
      strided: ["breaking", "T (*T_all(void))[4];"],
    };
    const text = Object.entries(uses).map(([name, [, use, first = ""]]) =>
      `typedef struct { ${first} int a; «|int z;» } T; ${use}`.replaceAll("T", name),
    );
    const report = await fromHeaders(t, "a.h", text.join("\n"));
    t.deepEqual(
      summaryOf(report),
      Object.fromEntries(Object.entries(uses).map(([name, [gravity]]) => [name, gravity])),
    );
  },
);

testWith(ZIG)("an end marker may move, and an enumerator that only looks like one may not", async (t) => {
  const report = await fromHeaders(
    t,
    "a.h",
    `enum a { A_ONE, «|A_TWO,» A_MAX, A_FORCE_INT = 0x7fffffff };
     enum b { B_ONE, «|B_TWO,» NUM_BS };
     enum align { ALIGN_START, «|ALIGN_CENTRE,» ALIGN_END };
     enum field { FIELD_NAME, «|FIELD_OWNER,» FIELD_MODIFIED };
     enum limit { LIMIT_NONE, LIMIT_MAX = «8|16» };`,
  );
  t.deepEqual(
    report.changes.filter(({ breaking }) => breaking).map(({ subject }) => subject),
    ["align.ALIGN_END", "field.FIELD_MODIFIED", "limit.LIMIT_MAX"],
  );
});

testWith(ZIG)("each insertion is one entry, with a count of what it moves", async (t) => {
  const { changes } = await fromHeaders(
    t,
    "a.hpp",
    `enum State { IDLE, «|WAITING,» RUNNING, DONE, «|LOST,» FAILED };
     struct File { virtual int open(); «|virtual int sync() = 0;» virtual int read(); virtual int write(); };
     struct Log : File { virtual int rotate(); };
     State state(Log *);`,
  );
  t.deepEqual(changes.map(({ message, alsoChanges }) => [message, alsoChanges]).sort(), [
    ["value 1 → 2, as WAITING, LOST are inserted, which moves 3 enumerators: RUNNING, DONE, FAILED", []],
    ["vtable slot 1 → 2, as sync() is inserted, which moves 2 virtual functions: read(), write()", ["Log"]],
  ]);
});

testWith(ZIG)("a type that is named as internal is to review, unless something public leads to it", async (t) => {
  const report = await fromHeaders(
    t,
    "a.hpp",
    `namespace detail { struct Alone { «int|float» a; }; struct Held { «int|float» a; }; struct Taken { «int|float» a; }; }
     struct Option { detail::Held held; }; void take(detail::Taken *);`,
  );
  t.deepEqual(summaryOf(report), {
    "detail::Alone.a": "review",
    "detail::Held.a": "breaking",
    "detail::Taken.a": "breaking",
  });
});

testWith(ZIG)("a destructor breaks nothing where the class went by address already", async (t) => {
  const text = `struct Returned { long long a[3]; «|~Returned() {}» }; Returned get();
    struct Taken { long long a[3]; «|~Taken() {}» }; void take(Taken);`;
  t.like(summaryOf(await fromHeaders(t, "a.hpp", text)), { Returned: "compatible", Taken: "breaking" });
});

testWith(ZIG)("a gain is not given as the cause of a smaller size", async (t) => {
  const { changes } = await fromHeaders(
    t,
    "a.h",
    "struct s { char «name[64]|*name»; «|int strict;» }; void f(struct s *);",
  );
  t.is(changes.find(({ kind }) => kind === "size-changed").message, "size 64 → 16");
});

testWith(ZIG)("the compiler tells whether a class lends its tail padding", async (t) => {
  const report = await fromHeaders(
    t,
    "a.hpp",
    `struct Plain { long a; char b; «|char z;» void f(); };
     struct Initialised { long a = 0; char b; «|char z;» void f(); };
     class Private { long a; char b; «|char z;» public: void f(); };`,
  );
  t.deepEqual(summaryOf(report), { "Plain.z": "compatible", "Initialised.z": "breaking", "Private.z": "breaking" });
});

testWith(ZIG)("parameters that change places are one break, and a chain of renames is none", async (t) => {
  const { changes } = await fromHeaders(
    t,
    "a.h",
    `struct a { int i; }; struct b { double d; };
     void swap(«struct a *first, struct b *second|struct b *second, struct a *first»);
     void shift(«int x, int y|int y, int z»);`,
  );
  t.deepEqual(
    changes.map(({ kind, subject }) => `${kind} ${subject}`),
    ["parameter-moved swap", "parameter-renamed shift", "parameter-renamed shift"],
  );
});

testWith(ZIG)("--strict fails on a change to review, and each report gives the place", async (t) => {
  const cwd = scratch(t, versions({ "a.h": "\nstruct info { int a; «|int z;» }; struct info *get(void);" }));
  const run = (...flags) => truelayout(["abi", "old", "new", "--target", X64, ...flags], { cwd });
  const [text, markdown] = [await run(), await run("--strict", "--format", "markdown")];
  t.deepEqual([text.exitCode, markdown.exitCode], [0, 1]);
  t.regex(text.stdout, /To review:\n {2}info: size 4 → 8.*\n.*\n {4}at new.a\.h:2\n/);
  t.regex(markdown.stdout, /\| `new.a\.h:2` \|/);
});

testWith(GCC)(
  "without headers, a changed type that no symbol leads to is not checked, which strict refuses",
  async (t) => {
    const { path } = await libraries(t, {
      "a.h": "struct option { int «a, b|b, a»; }; int set(void *);",
      "a.c": '#include "a.h"\nint set(void *value) { return ((struct option *)value)->a; }',
    });
    const sides = [path("old/liba.so"), path("new/liba.so")];
    t.like(await abi(sides), { outcome: "passed", changes: [], notChecked: [{ subject: "option" }] });
    t.is((await abi(sides, { strict: true })).outcome, "failed");
    t.is((await abi(sides[0], sides[0], { strict: true })).outcome, "passed");
  },
);

testWith(GCC)("-Bsymbolic breaks a program that copies a variable, and no other", async (t) => {
  for (const [storage, program] of [
    ["", "extern int jobs; int add(void); int main(void) { add(); return jobs != 1; }"],
    ["static", "int add(void); int main(void) { return add() != 1; }"],
  ]) {
    const files = { "a.c": `${storage} int jobs; int add(void) { return ++jobs; }`, "main.c": program };
    const built = await libraries(t, files, "", "-Wl,-Bsymbolic");
    await built.run(`${GCC} old/main.c -Lold -la -o main`);
    const { failed } = await execa(built.path("main"), { env: { LD_LIBRARY_PATH: built.path("new") }, reject: false });
    t.is(failed, storage === "");
    await abi(built.path("old/liba.so"), { save: built.path("old.json") });
    t.like(await abi(built.path("old.json"), built.path("new/liba.so")), {
      changes: [{ kind: "binding-changed", breaking: failed }],
    });
  }
});

testWith(GCC)("only the size and the alignment of a system's type count", async (t) => {
  const files = {
    "usr/include/bits/lock.h": `typedef union { struct { «int spins;|short spins, elision;» } data; long align; } lock_t;
      typedef struct { char bytes[«8|16»]; } barrier_t;`,
    "a.c": '#include "usr/include/bits/lock.h"\nvoid lock(lock_t *l) {} void wait_at(barrier_t *b) {}',
  };
  const { path } = await libraries(t, files);
  await abi(path("old/liba.so"), { save: path("old.json") });
  for (const old of ["old/liba.so", "old.json"]) {
    t.like(summaryOf(await abi(path(old), path("new/liba.so"))), {
      "lock_t.data": "compatible",
      barrier_t: "breaking",
    });
  }
});

testWith(GCC)("lost symbols that no header declared are one change, which one allow entry accepts", async (t) => {
  const { path } = await libraries(t, {
    "a.h": "int api(void);",
    "a.c": `${["hash", "grow", "trim"].map((name) => `«|static» void ${name}(void) {}`).join("\n")}int api(void) { return 0; }`,
  });
  const check = async (entry) => {
    writeFileSync(path("allow.toml"), entry ? `[[allow]]\n${entry}\nreason = "internal"` : "");
    const options = { oldHeaders: path("old/a.h"), newHeaders: path("new/a.h"), allow: path("allow.toml") };
    const { changes } = await abi(path("old/liba.so"), path("new/liba.so"), options);
    t.true(changes.every(({ kind }) => kind === "undeclared-symbol-removed"));
    return changes.map(({ breaking, reachedFrom }) => [breaking, ...reachedFrom]);
  };
  t.deepEqual(await check(), [[true, "grow", "hash", "trim"]]);
  t.deepEqual(await check('subject = "(undeclared symbols)"'), [[false, "grow", "hash", "trim"]]);
  t.deepEqual(await check('subject = "hash"\nkind = "symbol-removed"'), [
    [true, "grow", "trim"],
    [false, "hash"],
  ]);
});

testWith(ZIG, "ld64.lld-22")(
  "a new install name is a break, and the path that a library was linked at is none",
  async (t) => {
    const link = (file, name) =>
      `ld64.lld-22 -dylib -arch x86_64 -platform_version macos 13 13 a.o -o ${file} ${name ? `-install_name ${name}` : ""}`;
    const { path } = await build(
      t,
      { "a.c": "int f(void) { return 0; }" },
      "clang --target=x86_64-apple-macos13 -c a.c -o a.o",
      ...[
        link("one.dylib"),
        link("other.dylib"),
        link("a.dylib", "@rpath/liba.dylib"),
        link("b.dylib", "/opt/lib/liba.dylib"),
      ],
    );
    t.is((await abi(path("one.dylib"), path("other.dylib"))).verdict, "unchanged");
    t.like(await abi(path("b.dylib"), path("a.dylib")), { changes: [{ kind: "soname-changed", breaking: true }] });
  },
);

testWith(ZIG)("each of many changed types that reach each other counts all the symbols that lead to it", async (t) => {
  const all = (textOf) => Array.from({ length: 150 }, (_, index) => textOf(index)).join("\n");
  const { changes } = await fromHeaders(
    t,
    "a.h",
    `struct hub { ${all((n) => `struct s${n} *p${n};`)} };
     ${all((n) => `struct s${n} { struct hub *hub; «int|float» id; }; void f${n}(struct s${n} *it);`)}
     struct leaf { «int|float» id; }; void alone(struct leaf *it);`,
  );
  const told = Object.fromEntries(
    changes.map((each) => [each.subject, [each.path, each.reachedFromCount, each.reachedFrom.length]]),
  );
  t.like(told, { "s149.id": ["f149(it)", 150, 100], "leaf.id": ["alone(it)", 1, 1] });
});

testWith(ZIG)("a file without the newer facts compares, with one line of advice", async (t) => {
  const folder = scratch(t, { "a.h": "#define LIMIT 4\nstruct s { int a; }; int f(struct s *);" });
  const [header, saved] = [`${folder}/a.h`, `${folder}/a.json`];
  await abi(header, { target: X64, save: saved });
  t.deepEqual((await abi(saved, header)).warnings, []);
  writeFileSync(saved, readFileSync(saved, "utf8").replace(/"revision": ?\d+,/, ""));
  t.like(await abi(saved, header), { verdict: "unchanged", warnings: [{ code: "outdated-baseline" }] });
});
