// Writes repack's C for installed headers, and compiles it. It fails on an error or a warning in that code, and on a
// struct or union that has neither code nor a reason. The bytes are i686's where the headers allow, and else x86-64's.
//
//   node scripts/check-repack-headers.js [GROUP]... [--keep FOLDER]
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { execa } from "execa";
import { withDir } from "tmp-promise";
import { inspect, repack, TruelayoutError } from "../dist/index.js";
import { HEADER_GROUPS } from "../tests/helpers/installed-headers.js";

const { values, positionals } = parseArgs({ allowPositionals: true, options: { keep: { type: "string" } } });

async function check({ name, language, headers, within, flags, text }, cwd) {
  const input = join(cwd, `${name}.h`);
  const output = `${name}-repack.h`;
  writeFileSync(input, text);
  // The C library's headers for another target are not under /usr/include, so all that a C group includes is listed.
  const scope = language === "c" ? { withIncludes: true } : { within };
  const options = { language, ...scope, systemTypes: true, flags: [...flags, "-I/usr/include"] };
  const write = async (from) => ({
    from,
    ...(await repack(input, { ...options, from, lang: "c", output: join(cwd, output) })),
  });
  const {
    from,
    text: code,
    warnings,
  } = await write("i686-linux-gnu").catch((error) => {
    if (!(error instanceof TruelayoutError)) throw error;
    return write("x86_64-linux-gnu");
  });
  const leftOut = new Set(warnings.flatMap((warning) => (warning.code === "incompatible-type" ? warning.types : [])));
  // A very large template argument is spelled differently in the code than in the debug info.
  const keyOf = (type) => type.replaceAll("(anonymous namespace)::", "").replace(/\(?-?\d{19,}(U| - 1\))?/g, "N");
  const sizes = [...code.matchAll(/^TRUELAYOUT_EXPECT_SIZE\(\d+, (?:struct |class |union )?(.*)\);$/gm)];
  const sized = new Set(sizes.map(([, type]) => keyOf(type)));
  const records = (await inspect(input, options)).types.filter(({ kind }) => kind !== "enum");
  const silent = records.filter((type) => !sized.has(keyOf(type.name)) && !leftOut.has(type.name));
  const compile = [...flags, "-Wall", "-Wextra", "-fsyntax-only", `-x${language}`, "-"];
  const { stderr, exitCode } = await execa("gcc", compile, { cwd, input: `#include "${output}"\n`, reject: false });
  const faults = stderr
    .split("\n")
    .filter((line) => / error: /.test(line) || (line.startsWith(output) && / warning: /.test(line)));
  for (const line of [...faults, ...silent.map((type) => `no code and no reason for ${type.name}`)].slice(0, 8)) {
    console.log(`${name}: ${line.slice(0, 300)}`);
  }
  if (exitCode !== 0 || faults.length + silent.length > 0) process.exitCode = 1;
  return {
    name,
    from,
    headers: headers.length,
    withCode: sizes.length,
    leftOut: leftOut.size,
    silent: silent.length,
    faults: faults.length,
  };
}

const rows = [];
for (const group of HEADER_GROUPS.filter(({ name }) => positionals.length === 0 || positionals.includes(name))) {
  if (values.keep) mkdirSync(values.keep, { recursive: true });
  rows.push(
    await (values.keep
      ? check(group, values.keep)
      : withDir(({ path }) => check(group, path), { unsafeCleanup: true })),
  );
  console.log(JSON.stringify(rows.at(-1)));
}
