// Writes repack's code for a header, and runs a program that uses it.
import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { execa } from "execa";
import { repack } from "../../../dist/index.js";
import { ZIG } from "../../helpers/binaries.js";
import { scratch } from "../../helpers/cli.js";
import { HOST_HEADERS, I686 } from "../../helpers/sources.js";
import { STRICT_C, toJavaScript } from "./round-trip.js";

export const MIPS = "mips-unknown-linux-gnu";
export const C_NEEDS = [ZIG, HOST_HEADERS, "gcc"];
export const FILE_NAMES = { c: "repack.h", ts: "repack.ts", python: "repack.py", numpy: "repack.py" };

export async function written(t, header, options) {
  const cwd = scratch(t, { "api.h": header });
  const output = `${cwd}/${FILE_NAMES[options.lang]}`;
  return { cwd, ...(await repack(`${cwd}/api.h`, { from: I686, output, ...options })) };
}

export async function runC(t, header, program, options = {}) {
  const { cwd } = await written(t, header, { lang: "c", ...options });
  const [compiler, language] = options.language === "c++" ? ["g++", "-xc++"] : ["gcc", "-xc"];
  await execa(compiler, [...STRICT_C, language, "-", "-o", "main"], { cwd, input: `#include <stdio.h>\n${program}` });
  return (await execa(`${cwd}/main`, { env: { ASAN_OPTIONS: "detect_leaks=0" } })).stdout;
}

export async function runPython(t, header, program, options = {}) {
  const { cwd } = await written(t, header, { lang: "python", ...options });
  return (await execa("python3", ["-B", "-"], { cwd, input: `from repack import *\n${program}` })).stdout;
}

export async function importTypeScript(t, header, options = {}) {
  const { cwd, text } = await written(t, header, { lang: "ts", ...options });
  writeFileSync(`${cwd}/repack.mjs`, toJavaScript(text));
  return { cwd, types: await import(pathToFileURL(`${cwd}/repack.mjs`)) };
}
