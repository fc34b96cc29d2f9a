import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { build, ZIG } from "../../helpers/binaries.js";
import { scratch, truelayout } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";

const GCC = "x86_64-linux-gnu-gcc";
const [I686, X64, MSVC] = ["i686-unknown-linux-gnu", "x86_64-unknown-linux-gnu", "x86_64-pc-windows-msvc"];
const LUA = ["5.3", "5.4"].map((version) => `/usr/lib/x86_64-linux-gnu/liblua${version}.so.0`);

const abi = (cwd, ...args) => truelayout(["abi", ...args], { cwd });
const json = async (cwd, ...args) => JSON.parse((await abi(cwd, ...args, "--format", "json")).stdout);

function library(t, { header, source, next }) {
  const files = { "old/include/a.h": header, "old/a.c": `#include "include/a.h"\n${source}` };
  for (const [path, text] of Object.entries(files)) files[path.replace("old", "new")] = next(text);
  return build(t, files, ...["old", "new"].map((side) => `${GCC} -g -shared -fPIC ${side}/a.c -o ${side}.so`));
}

const GROWING = {
  header:
    "struct limits { int most; }; struct config { struct limits limits; int flags; };\nint configure(struct config *c); int reset(struct config *c);",
  source: "int configure(struct config *c) { return c->flags; } int reset(struct config *c) { return c->flags = 0; }",
  next: (text) => text.replace("int most;", "int most; int least;"),
};

testWith(GCC)("a change is told once, at its cause, in each format", async (t) => {
  const { folder } = await library(t, GROWING);
  const { verdict, changes } = await json(folder, "old.so", "new.so");
  t.is(verdict, "breaking");
  t.is(changes.length, 1);
  t.like(changes[0], {
    kind: "size-changed",
    subject: "limits",
    from: 32,
    to: 64,
    reachedFrom: ["configure", "reset"],
    alsoChanges: ["config"],
  });
  const text = await abi(folder, "old.so", "new.so");
  t.is(text.exitCode, 1);
  t.regex(
    text.stdout,
    /limits: size 4 → 8, as it gains least.*\n +reached from configure\(c\)->limits and 1 other symbol/,
  );
  t.regex(
    (await abi(folder, "old.so", "new.so", "--format", "markdown")).stdout,
    /^## ABI check: breaking.*\| `limits` \| size 4 → 8/s,
  );
  const sarif = JSON.parse((await abi(folder, "old.so", "new.so", "--format", "sarif")).stdout);
  t.like(sarif.runs[0].results, [{ ruleId: "size-changed", level: "error" }]);
});

testWith(GCC)("an allow file accepts a break, and an idle or misspelt entry is named", async (t) => {
  const { folder, path } = await library(t, GROWING);
  const allow = (text) => {
    writeFileSync(path("allow.toml"), text);
    return abi(folder, "old.so", "new.so", "--allow", "allow.toml");
  };
  const entry = (subject, more = "") => `[[allow]]\nsubject = "${subject}"\nreason = "planned"\n${more}\n`;
  const accepted = await allow(entry("limits") + entry("conf*") + entry("absent"));
  t.is(accepted.exitCode, 0);
  t.regex(accepted.stdout, /allowed: planned/);
  t.regex(accepted.stderr, /^warning: allow.toml: entry 3 \('absent'\) matches no change[^\n]*\n$/);
  t.regex((await allow(entry("limits"))).stdout, /Breaking:\n {2}config/);
  t.like(await allow(entry("limits", 'kind = "size-change"')), { exitCode: 2, stdout: "" });
});

testWith(GCC)(
  "with headers, a private type may change, and a public enum counts though no function takes it",
  async (t) => {
    const { folder } = await library(t, {
      header: "struct state; int step(struct state *s); enum { FAST = 1, SLOW };",
      source: "struct state { int a; }; int step(struct state *s) { return s->a; }",
      next: (text) => text.replace("int a;", "long before; int a;").replace("FAST = 1", "FAST = 2, QUICK = 1, UNUSED"),
    });
    const { changes } = await json(
      folder,
      "old.so",
      "new.so",
      "--old-headers",
      "old/include",
      "--new-headers",
      "new/include",
    );
    t.deepEqual(
      changes.filter(({ breaking }) => breaking).map(({ subject }) => subject),
      ["FAST"],
    );
    t.false(JSON.stringify(changes).includes("state"));
  },
);

testWith(GCC)("without debug info only symbols are checked, unless headers give the types", async (t) => {
  const built = await library(t, GROWING);
  await built.run("strip old.so new.so");
  const bare = await json(built.folder, "old.so", "new.so");
  t.deepEqual([bare.changes, bare.notChecked.length], [[], 2]);
  t.true(bare.warnings.some(({ message }) => message.includes("types were not checked")));
  const flags = ["--old-headers", "old/include", "--new-headers", "new/include"];
  t.like(await json(built.folder, "old.so", "new.so", ...flags), {
    verdict: "breaking",
    changes: [{ subject: "limits" }],
  });
});

testWith(ZIG)("headers show a change that breaks only some targets, also from a saved file", async (t) => {
  const header = (type) => `#include <stdint.h>\nstruct job { ${type} id; }; int run(struct job *job);`;
  const folder = scratch(t, { "old/a.h": header("long"), "new/a.h": header("int64_t") });
  const targets = [I686, X64, MSVC].flatMap((target) => ["--target", target]);
  t.is((await abi(folder, "old", "--save", "a.json", ...targets)).exitCode, 0);
  for (const args of [
    ["old", "new", ...targets],
    ["a.json", "new"],
  ]) {
    const broken = (await json(folder, ...args)).changes.filter(({ breaking }) => breaking);
    t.deepEqual([...new Set(broken.flatMap(({ targets }) => targets))], [I686, MSVC]);
  }
  t.false(readFileSync(`${folder}/a.json`, "utf8").includes(folder));
});

testWith(GCC)("a saved file is the same from another folder and after an edit that moves lines", async (t) => {
  const built = await library(t, { ...GROWING, next: (text) => `\n\n${text}` });
  await built.run("mv new.so new/old.so");
  await abi(built.folder, "old.so", "--save", "a.json");
  await abi(built.folder, "new/old.so", "--save", "b.json");
  t.is(built.bytes("a.json").toString(), built.bytes("b.json").toString());
});

testWith(GCC)("bad input exits with 2, and leaves a saved file as it was", async (t) => {
  const built = await library(t, GROWING);
  await built.run(`${GCC} -m32 -g -c old/a.c -o other.o`);
  await abi(built.folder, "old.so", "--save", "a.json");
  const saved = built.bytes("a.json").toString();
  const files = {
    "empty.h": "",
    "cut.json": saved.slice(0, saved.length / 2),
    "dangling.json": saved.replace('"declaration":"reset"', '"declaration":"other"'),
    "layouts.json": (await truelayout(["inspect", "old.so", "--format", "json"], { cwd: built.folder })).stdout,
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(built.path(name), text);
  for (const bad of [...Object.keys(files), "other.o", "absent.so"]) {
    for (const sides of [
      [bad, "old.so"],
      ["old.so", bad],
    ]) {
      const { exitCode, stdout, stderr } = await abi(built.folder, ...sides);
      t.deepEqual([exitCode, stdout], [2, ""], bad);
      t.regex(stderr, new RegExp(`^error: .*${bad}`, "m"));
    }
  }
  const names = readdirSync(built.folder);
  t.is((await abi(built.folder, "empty.h", "--save", "a.json")).exitCode, 2);
  t.deepEqual([built.bytes("a.json").toString(), readdirSync(built.folder)], [saved, names]);
});

testWith(
  GCC,
  ...LUA,
  "/usr/include/lua5.3",
  "/usr/include/lua5.4",
)("Lua 5.3 against 5.4 names only public types", async (t) => {
  const { changes } = await json(
    undefined,
    ...LUA,
    "--old-headers",
    "/usr/include/lua5.3",
    "--new-headers",
    "/usr/include/lua5.4",
  );
  const types = changes.filter(({ kind }) => /^(size|member|alignment|enumerator|typedef)-/.test(kind));
  t.deepEqual([...new Set(types.map(({ subject }) => subject.split(".")[0]))].sort(), ["luaL_Buffer", "lua_Debug"]);
  t.true(changes.some(({ kind, subject }) => kind === "parameter-count-changed" && subject === "lua_resume"));
});

testWith(ZIG)("the enumerators of unnamed enums are told apart by their classes", async (t) => {
  const header = (
    red,
    green,
    more = "",
  ) => `struct Red { enum { value = ${red} }; }; struct Green { enum { value = ${green} }; };
    template <int N> struct Pool { enum { ITEMS = 64 / N }; char item[N]; };
    struct Pools { Pool<2> small; Pool<8> large; }; void fill(Pools *); ${more}`;
  const cwd = scratch(t, {
    "old.hpp": header(1, 2, "inline int count() { return Pool<4>::ITEMS; }"),
    "same.hpp": header(1, 2, "inline int count() { return 16; }"),
    "swapped.hpp": header(2, 1, "inline int count() { return 16; }"),
  });
  await abi(cwd, "old.hpp", "--target", X64, "--save", "old.json");
  for (const old of ["old.hpp", "old.json"]) {
    t.like(await json(cwd, old, "same.hpp", "--target", X64), { verdict: "unchanged" });
    const { changes } = await json(cwd, old, "swapped.hpp", "--target", X64);
    t.deepEqual(changes.map(({ subject, breaking }) => [subject, breaking]).sort(), [
      ["Green.value", true],
      ["Red.value", true],
    ]);
  }
});

testWith(ZIG)("a folder's withdrawn header is left out, and one that fails otherwise is named", async (t) => {
  const files = {
    "a.h": "int one(void);",
    "b.h": "int two(void);",
    "gone.h": '/* Old. */\n#error "this file is obsolete"\n',
  };
  const cwd = scratch(t, files);
  t.like(await abi(cwd, ".", "--target", X64, "--save", "a.json"), {
    stderr: "Saved 2 symbols for 1 target in a.json.\n",
  });
  writeFileSync(`${cwd}/c.h`, "#include <absent.h>\nint three(void);");
  const { exitCode, stdout } = await abi(cwd, "a.json", ".");
  t.is(exitCode, 0);
  t.regex(stdout, /Not checked, as on the new side it does not compile \(.*absent\.h.*\):\n {2}c\.h\n/);
});
