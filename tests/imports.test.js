// Holds the source to the map in docs/development.md.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import test from "ava";
import { ROOT } from "./helpers/cli.js";

const read = (path) => readFileSync(join(ROOT, path), "utf8");
const folders = JSON.parse(read("tsconfig.json")).include.filter((name) => !name.endsWith(".ts"));
const order = [...read("docs/development.md").matchAll(/^\| \w+ \| `([\w-]+)\/` \|/gm)].map(([, folder]) => folder);

const sourcesIn = (folder) =>
  readdirSync(join(ROOT, folder), { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => join(folder, name));

function importsOf(file, { withTypes }) {
  const text = withTypes ? read(file) : read(file).replace(/^import type [^;]*;/gm, "");
  return [...text.matchAll(/(?:from |import\()"(\.[^"]+)\.js"/g)].map(([, path]) =>
    relative(ROOT, join(ROOT, dirname(file), `${path}.ts`)),
  );
}

const files = folders.flatMap(sourcesIn);
const folderOf = (file) => file.split(sep)[0];

test("the map has each source folder", (t) => {
  t.deepEqual(order.toSorted(), folders.toSorted());
});

test("a folder imports only from the rows above it", (t) => {
  const upward = files.flatMap((file) =>
    importsOf(file, { withTypes: true })
      .filter((other) => order.indexOf(folderOf(other)) > order.indexOf(folderOf(file)))
      .map((other) => `${file} imports ${other}`),
  );
  t.deepEqual(upward, []);
});

test("no files import each other in a circle, even for types", (t) => {
  const finished = new Set();
  const circles = [];
  const visit = (file, path) => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(" → "));
    if (path.includes(file) || finished.has(file)) return;
    for (const next of importsOf(file, { withTypes: true })) visit(next, [...path, file]);
    finished.add(file);
  };
  for (const file of files) visit(file, []);
  t.deepEqual(circles, []);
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
    [join("support", "errors.ts")],
  );
});

test("the generator never reaches the calculator", (t) => {
  const reached = new Set([join("generator", "generate.ts")]);
  for (const file of reached) for (const next of importsOf(file, { withTypes: false })) reached.add(next);
  t.true(reached.has(join("debuginfo", "read.ts")));
  t.deepEqual(
    [...reached].filter((file) => /calculat|^targets.(gcc|clang|msvc|scalars)/.test(file)),
    [],
  );
});
