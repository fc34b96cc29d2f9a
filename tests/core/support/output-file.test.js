import { chmodSync, linkSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { execa } from "execa";
import { abi, emit, repack } from "../../../dist/index.js";
import { BIN, scratch, truelayout } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";

const CLY = "A = struct { a int }";
const CODEC = { lang: "python", from: "i686-linux-gnu" };
const HEADERS = {
  "include/line.h": '#include "point.h"\nstruct line { struct point a, b; };\nint length(struct line *);\n',
  "include/point.h": "#pragma once\nstruct point { int x, y; };\n",
};
const onPosix = testWith("mkfifo", "/dev/null");
const writeCodec = (output) => repack({ source: CLY, language: "cly" }, { ...CODEC, output });

onPosix("a write follows a chain of links, even to a file that does not exist yet", async (t) => {
  const folder = scratch(t, { "real/deep/keep": "", "real/old.py": "stale" });
  const at = (path) => join(folder, path);
  symlinkSync("real/deep", at("shortcut"));
  // The kernel takes `..` from the real folder, which is not the one that the path spells.
  symlinkSync("../old.py", at("real/deep/up.py"));
  symlinkSync("shortcut/up.py", at("first.py"));
  symlinkSync("shortcut/../new.py", at("dangling.py"));
  for (const [link, real] of Object.entries({ "first.py": "real/old.py", "dangling.py": "real/new.py" })) {
    const { text } = await writeCodec(at(link));
    t.is(readFileSync(at(real), "utf8"), text);
    t.true(lstatSync(at(link)).isSymbolicLink());
  }
  symlinkSync("loop.py", at("loop.py"));
  await t.throwsAsync(writeCodec(at("loop.py")), { code: "file-access" });
});

onPosix("a write keeps the file's mode, and leaves nothing else behind", async (t) => {
  const name = `${"long".repeat(62)}.py`;
  const folder = scratch(t, { [name]: "stale" });
  for (const mode of [0o600, 0o755, 0o664]) {
    chmodSync(join(folder, name), mode);
    await writeCodec(join(folder, name));
    t.is(statSync(join(folder, name)).mode & 0o777, mode);
  }
  t.deepEqual(readdirSync(folder), [name]);
});

onPosix("a pipe is written in place", async (t) => {
  const pipe = join(scratch(t), "pipe");
  await execa("mkfifo", [pipe]);
  const reader = execa("cat", [pipe], { stripFinalNewline: false });
  const { text } = await writeCodec(pipe);
  t.is((await reader).stdout, text);
  t.true(statSync(pipe).isFIFO());
});

onPosix("/dev/stdout is the descriptor, whether that is a socket or a file that is appended to", async (t) => {
  const cwd = scratch(t, { "a.cly": CLY, log: "first\n" });
  const args = ["emit", "a.cly", "--lang", "c", "-o", "/dev/stdout"];
  const { stdout } = await truelayout(args, { cwd });
  t.regex(stdout, /sizeof/);
  await execa("sh", ["-c", '"$@" >>log', "sh", process.execPath, BIN, ...args], { cwd });
  t.is(readFileSync(join(cwd, "log"), "utf8"), `first\n${stdout}`);
});

test("no command replaces a file that it read, under any name", async (t) => {
  const folder = scratch(t, { ...HEADERS, "forced.h": "#define N 1\n", "flags.rsp": "-DX" });
  const at = (path) => join(folder, path);
  linkSync(at("include/point.h"), at("alias.h"));
  const line = at("include/line.h");
  const flags = ["-include", at("forced.h"), `@${at("flags.rsp")}`];
  const attempts = {
    "include/line.h": (save) => abi(at("include"), { save }),
    "include/point.h": (output) => repack(line, { ...CODEC, output }),
    "alias.h": (output) => emit(line, { lang: "c", output }),
    "forced.h": (output) => emit(line, { lang: "c", output, flags }),
    "flags.rsp": (save) => abi(line, { save, flags }),
  };
  for (const [path, attempt] of Object.entries(attempts)) {
    const before = readFileSync(at(path), "utf8");
    await t.throwsAsync(attempt(at(path)), { code: "invalid-option", message: /would overwrite the input/ });
    t.is(readFileSync(at(path), "utf8"), before);
  }
  // Each call keeps its own list, and a header that this one does not read is an ordinary output.
  await emit(line, { lang: "c", output: at("forced.h") });
  t.regex(readFileSync(at("forced.h"), "utf8"), /sizeof/);
});
