// Compares the functions and variables that we read from installed headers with those of clang's AST, by mangled name,
// and for C with gcc's -aux-info too. It fails when one is missing without being named, or when we list one too many.
//
//   node scripts/check-declarations.js [GROUP]... [--compiler gcc|clang]... [--verbose]
//   node scripts/check-declarations.js FILE [-- FLAG...]
import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { parseArgs } from "node:util";
import { compareDeclarations } from "../tests/helpers/declared-by-compiler.js";
import { HEADER_GROUPS } from "../tests/helpers/installed-headers.js";

const split = process.argv.includes("--") ? process.argv.indexOf("--") : process.argv.length;
const { values, positionals } = parseArgs({
  args: process.argv.slice(2, split),
  allowPositionals: true,
  options: { compiler: { type: "string", multiple: true, default: ["clang", "gcc"] }, verbose: { type: "boolean" } },
});
const flags = process.argv.slice(split + 1);
const ofFile = (name) => {
  const language = flags.some((flag) => flag.includes("++")) || !name.endsWith(".h") ? "c++" : "c";
  return { name, language, flags, text: `#include "${resolve(name)}"\n`, within: [dirname(resolve(name))] };
};
const groups = [
  ...HEADER_GROUPS.filter(({ name }) => positionals.length === 0 || positionals.includes(name)),
  ...positionals.filter(existsSync).map(ofFile),
];

const headers = { c: new Set(), "c++": new Set() };
const rows = [];
for (const group of groups) {
  for (const result of await compareDeclarations({ ...group, compilers: values.compiler })) {
    const { compiler, files, declared, named, silent, invented, unread } = result;
    for (const file of files) headers[group.language].add(file);
    rows.push({
      group: group.name,
      compiler,
      headers: files.size,
      declared,
      named: named.length,
      silent: silent.length,
      invented: invented.length,
    });
    for (const [label, list] of Object.entries({ silent, invented, ...(values.verbose && { named, unread }) })) {
      for (const each of list) console.log(`${group.name}, ${compiler}: ${label}: ${each}`);
    }
    if (silent.length + invented.length > 0) process.exitCode = 1;
  }
}
console.table(rows);
console.log(`${headers.c.size} C headers and ${headers["c++"].size} C++ headers declare these.`);
