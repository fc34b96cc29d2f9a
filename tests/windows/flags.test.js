import { readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { execa } from "execa";
import { splitWindowsCommand } from "../../dist/core/toolchain/flags/split-command.js";
import { inspect } from "../../dist/index.js";
import { ZIG } from "../helpers/binaries.js";
import { scratch, truelayout } from "../helpers/cli.js";
import { testWith } from "../helpers/needs.js";

const target = "x86_64-pc-windows-msvc";
const PACKET = "struct Packet { char tag; int length; };";
const bytesOf = ({ types }) => Object.fromEntries(types.map(({ name, sizeBits }) => [name, sizeBits / 8]));

test("commands are split as in the table of Microsoft's 'Parsing C command-line arguments'", (t) => {
  const table = [
    ['"a b c" d e', ["a b c", "d", "e"]],
    [String.raw`"ab\"c" "\\" d`, ['ab"c', "\\", "d"]],
    [String.raw`a\\\b d"e f"g h`, [String.raw`a\\\b`, "de fg", "h"]],
    [String.raw`a\\\"b c d`, [String.raw`a\"b`, "c", "d"]],
    [String.raw`a\\\\"b c" d e`, [String.raw`a\\b c`, "d", "e"]],
    ['a"b"" c d', ['ab" c d']],
    [`"" it's ^ $x`, ["", "it's", "^", "$x"]],
  ];
  for (const [line, words] of table) t.deepEqual(splitWindowsCommand(line), words, line);
});

testWith(ZIG)("a database from Windows keeps its flags, whatever its paths hold", async (t) => {
  const entries = [
    { command: String.raw`C:\VS\bin\Hostx64\x64\cl.exe /c /Fo"x64\Debug\\" /Zp1 /Fd"x64\Debug\\" src\a.c` },
    { command: String.raw`cl /IC:\Users\O'Brien\a /Zp1 /IC:\Users\O'Brien\b /c src\a.c /link /Zp8` },
    { command: String.raw`C:\bin\sccache.exe "C:/Program Files/x64/cl.exe" /I.\inc /FIpack.h src\a.c` },
    { arguments: ["cl.exe", "@rsp\\flags.rsp", "src\\a.c"] },
  ];
  for (const entry of entries) {
    const folder = scratch(t, {
      "src/a.c": PACKET,
      "inc/pack.h": "#pragma pack(1)",
      "rsp/flags.rsp": Buffer.from(
        `\ufeff/Fo"O'Brien\\\\" /nologo /W4 /EHsc /Od /Ob0 /RTC1 /FS /Zi\r\n/Zp1`,
        "utf16le",
      ),
      "compile_commands.json": JSON.stringify([{ directory: ".", file: "src\\a.c", ...entry }]),
    });
    const result = await inspect(join(folder, "src/a.c"));
    t.deepEqual([bytesOf(result), result.warnings], [{ Packet: 5 }, []], JSON.stringify(entry));
  }
});

const SHAPED = `struct Packet { char tag; double value; };
  struct Sign { char is[(char)-1 < 0 ? 1 : 2]; };
  struct Member { int Packet::*data; void (Packet::*method)(); };
  struct Base { virtual void f(); };
  struct Derived : virtual Base { int i; };
  #if defined _DLL && N == 3 || !defined _NATIVE_WCHAR_T_DEFINED
  struct Switched { char c[3]; };
  #else
  struct Switched { char c; };
  #endif
  Packet p; Sign s; Member m; Derived d; Switched w;\n`;

testWith(ZIG, "clang-22")("cl's flags after '--' give the sizes that clang-cl gives", async (t) => {
  const cwd = scratch(t, { "a.cpp": SHAPED });
  const lines = ["/Zp1 /J /vmg /EHsc /O2", "-Zp2 -vmg -vmm -vd2 -nologo", "/MD /D N#3", "-MD -DN=3", "/Zc:wchar_t-"];
  // In each of these, a later option overrides an earlier one.
  lines.push("/MDd /MT /DN=3", "/MT /MD /DN=3", "/Zc:wchar_t- /Zc:wchar_t");
  for (const flags of lines.map((line) => line.split(" "))) {
    const result = await inspect(join(cwd, "a.cpp"), { target, flags });
    const checks = Object.entries(bytesOf(result)).map(([name, size]) => `static_assert(sizeof(${name}) == ${size});`);
    t.is(checks.length, 6);
    t.deepEqual(result.warnings, []);
    const args = [
      "--driver-mode=cl",
      `--target=${target}`,
      "/Zs",
      "/w",
      ...flags.map((flag) => flag.replace("#", "=")),
    ];
    await execa("clang-22", [...args, "/TP", "-"], { input: SHAPED + checks.join("\n") });
  }
});

testWith(ZIG)("a flag of cl's that is left out is named, and a path is not taken for a flag", async (t) => {
  const file = join(scratch(t, { "a.h": PACKET }), "a.h");
  const result = await inspect(file, { target, flags: ["/Za", "/Zp2", "-isystem", "/Data", "/clr", "-Zc:enumTypes"] });
  t.deepEqual(bytesOf(result), { Packet: 6 });
  t.like(result.warnings, [{ code: "flag-left-out" }]);
  t.regex(result.warnings[0].message, /: \/Za \/clr -Zc:enumTypes\. /);
  await t.throwsAsync(inspect(file, { target, flags: ["/Users/me/b.h"] }), { message: /is not a compiler flag/ });
});

testWith(ZIG, "clang-22")("conformance options reach the real cl, and are then not reported as left out", async (t) => {
  const cl = `#!/bin/sh\necho "$@" >"$(dirname "$0")/arguments"\nexec clang-22 --driver-mode=cl --target=${target} "$@"`;
  const flags = ["/Zc:__cplusplus", "/Zc:enumTypes", "-Zc:preprocessor-", "/permissive-"];
  const database = [{ directory: ".", file: "b.cpp", arguments: ["cl", ...flags, "/c", "b.cpp"] }];
  const cwd = scratch(t, {
    "own/a.cpp": PACKET,
    "built/b.cpp": PACKET,
    "built/compile_commands.json": JSON.stringify(database),
    "msvc/x64/cl": cl,
  });
  for (const args of [["own/a.cpp", "--", ...flags], ["built/b.cpp"]]) {
    const env = { TRUELAYOUT_MSVC: join(cwd, "msvc") };
    const { stderr, exitCode } = await truelayout(["inspect", "--target", target, ...args], { cwd, env });
    t.deepEqual([exitCode, stderr], [0, ""]);
    t.regex(
      readFileSync(join(cwd, "msvc/x64/arguments"), "utf8"),
      /-Zc:__cplusplus -Zc:enumTypes -Zc:preprocessor- -permissive- /,
    );
  }
});
