import { readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { execa } from "execa";
import { inspect } from "../../dist/index.js";
import { defineCommands } from "../../scripts/command-reference.js";
import { scratch, truelayout } from "../helpers/cli.js";
import { testWith } from "../helpers/needs.js";

const WASM = "wasm32-unknown-unknown";

async function remediesFor(input, options) {
  const remedies = [];
  await inspect(input, { target: WASM, ...options, onCommand: ({ retry }) => retry && remedies.push(retry.remedy) });
  return remedies;
}

test("every command that can time a program out can show it", async (t) => {
  const has = (command, flag) => command.options.some(({ long }) => long === flag);
  const commands = (await defineCommands()).filter((command) => has(command, "--timeout"));
  t.true(commands.length >= 10);
  for (const command of commands) t.true(has(command, "--show-commands"), command.name());
});

test("each command is printed after its purpose, and a second try says why", async (t) => {
  const cwd = scratch(t, { "shape.h": "class Shape { public: int sides; };\nShape shape;\n" });
  const args = ["inspect", "shape.h", "--target", WASM];
  const [plain, shown] = [await truelayout(args, { cwd }), await truelayout([...args, "--show-commands"], { cwd })];
  t.is(shown.stdout, plain.stdout);
  const lines = shown.stderr.split("\n");
  t.is(lines[0], `# list the types of shape.h for ${WASM}`);
  t.regex(lines[1], / -x c \S+main /);
  const again = lines.findIndex((line) => line.includes("again [compile-as-c++], because the source does not compile"));
  t.regex(lines[again + 1], / -x c\+\+ /);
});

testWith("sh")("a shell runs the printed line with the same arguments", async (t) => {
  const cwd = scratch(t, {
    "it's/cc.sh": '#!/bin/sh\necho "$TARGET $PWD" >>log; exit 1\n',
    "it's/config.toml": 'compiler = "cc.sh"\n',
    "it's/testfiles/a/input.txt": "A = int",
  });
  const { stderr } = await truelayout(["generate", "it's", "--target", WASM, "--show-commands"], { cwd });
  const lines = stderr.split("\n");
  await execa("sh", ["-c", lines[lines.indexOf(`# compile 1 case for ${WASM}`) + 1]], { cwd, reject: false });
  t.is(readFileSync(join(cwd, "it's/log"), "utf8"), `${WASM} ${join(cwd, "it's")}\n`.repeat(2));
});

test("each remedy is named when it is applied", async (t) => {
  const folder = scratch(t, { "wide.h": Buffer.from("\ufeffstruct a { int b; };\n", "utf16le") });
  t.deepEqual(await remediesFor({ source: "struct a { int b; };" }), []);
  t.true((await remediesFor(join(folder, "wide.h"))).includes("copy-sources"));
  const strict = '#pragma clang diagnostic error "-Wpadded"\nstruct a { char b; int c; } d;\n';
  t.deepEqual(await remediesFor({ source: strict }), ["silence-warnings"]);
  const hosted = "#include <stdio.h>\nstruct a { FILE *b; };\n";
  t.deepEqual(await remediesFor({ source: hosted }), ["substitute-c-library"]);
  const local = "int f(void) { struct inner { int a; } b = {0}; return b.a; }\nstruct outer { int c; };\n";
  t.deepEqual(await remediesFor({ source: local }), ["fewer-probes"]);
});
