// Holds the source to the map in docs/development.md.
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import test from "ava";
import { ROOT } from "./helpers/cli.js";

const read = (path) => readFileSync(join(ROOT, path), "utf8");
const roots = JSON.parse(read("tsconfig.json")).include.filter((name) => !name.endsWith(".ts"));
const order = [
  ...read("docs/development.md")
    .split("\n## ")[1]
    .matchAll(/^\| [\w ]+ \| `([\w/-]+)\/` \|/gm),
].map(([, folder]) => folder);

const files = roots.flatMap((root) =>
  readdirSync(join(ROOT, root), { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => `${root}/${name.replaceAll("\\", "/")}`),
);

function importsOf(file, { withTypes }) {
  const text = withTypes ? read(file) : read(file).replace(/^import type [^;]*;/gm, "");
  return [...text.matchAll(/(?:from |import\()"(\.[^"]+)\.js"/g)].map(([, path]) =>
    posix.join(posix.dirname(file), `${path}.ts`),
  );
}

const imports = files.flatMap((file) => importsOf(file, { withTypes: true }).map((other) => [file, other]));
const folderOf = (file) => /^(core\/|features\/)?[^/]+/.exec(file)[0];

function cyclesIn(edges) {
  const finished = new Set();
  const cycles = [];
  const visit = (node, path) => {
    if (path.includes(node)) cycles.push([...path.slice(path.indexOf(node)), node].join(" → "));
    if (path.includes(node) || finished.has(node)) return;
    const next = new Set(edges.filter(([from]) => from === node).map(([, to]) => to));
    for (const each of next) visit(each, [...path, node]);
    finished.add(node);
  };
  for (const [from] of edges) visit(from, []);
  return cycles;
}

test("the map has each source folder", (t) => {
  t.deepEqual(order.toSorted(), [...new Set(files.map(folderOf))].sort());
});

test("a folder imports only from the rows above it", (t) => {
  t.deepEqual(
    imports.filter(([file, other]) => order.indexOf(folderOf(other)) > order.indexOf(folderOf(file))),
    [],
  );
});

test("the files and subfolders of each folder import each other in one direction, even for types", (t) => {
  // An import counts between the two entries of the deepest folder that holds both files.
  const betweenSiblings = imports.map((pair) => {
    const [from, to] = pair.map((file) => file.split("/"));
    const depth = from.findIndex((part, index) => part !== to[index]) + 1;
    return [from, to].map((parts) => parts.slice(0, depth).join("/"));
  });
  t.deepEqual(cyclesIn(betweenSiblings), []);
});

test("only cli/ prints, exits or reads the command line", (t) => {
  const touchesProcess = /process\.(exit|exitCode|argv|stdout|stderr)\b|^\s*console\.|"commander"/m;
  t.deepEqual(
    files.filter((file) => folderOf(file) !== "cli" && touchesProcess.test(read(file))),
    [],
  );
});

test("every error of ours is made with a code", (t) => {
  t.deepEqual(
    files.filter((file) => read(file).includes("new TruelayoutError(")),
    ["core/support/errors.ts"],
  );
});

test("the generator never reaches the calculator", (t) => {
  const reached = new Set(["generator/generate.ts"]);
  for (const file of reached) for (const next of importsOf(file, { withTypes: false })) reached.add(next);
  t.true(reached.has("core/debuginfo/read.ts"));
  t.deepEqual(
    [...reached].filter((file) => /calculat|^core.targets.(gcc|clang|msvc|scalars)/.test(file)),
    [],
  );
});

test("only core/c-syntax/ looks for C's comments and directives in a text", (t) => {
  // A regular expression for `/*`, or for `#include`, `#define` or `#pragma` at the start of a line.
  const tokenises = /\\\/\\\*|\/\^[^/\n]*#[^/\n]*(include|define|pragma)/;
  // These read gcc's list of folders, LLVM's machine IR, and Rust.
  const readOtherText = [
    "core/toolchain/headers/cross-gcc-library.ts",
    "features/calls/trace/mir-reader.ts",
    "features/emit/stored/read-rust.ts",
  ];
  t.deepEqual(
    files.filter((file) => !file.startsWith("core/c-syntax/") && tokenises.test(read(file))).sort(),
    readOtherText,
  );
});
