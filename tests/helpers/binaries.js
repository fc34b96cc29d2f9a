// Real files from real tools, for the tests of the readers.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { readLayoutFile } from "../../dist/core/debuginfo/read-file.js";
import { flatMembers } from "../../dist/core/layout/members.js";
import { wordsFor } from "../../dist/core/support/message.js";
import { ROOT, scratch } from "./cli.js";

/** The embedded compiler, for `testWith`. */
export const ZIG = join(
  ROOT,
  `node_modules/@zigc/${process.platform}-${process.arch}/bin/zig${process.platform === "win32" ? ".exe" : ""}`,
);

const EMBEDDED = new Set(["clang", "ld.lld", "lld-link", "wasm-ld", "ar", "lib"]);

/** Runs commands whose words have no spaces. `clang`, `ar`, `lib` and the lld linkers are the embedded ones. */
export async function runIn(folder, ...commands) {
  for (const command of commands) {
    const words = command.trim().split(/\s+/);
    const [program, ...args] = EMBEDDED.has(words[0]) ? [ZIG, ...words] : words;
    await execa(program, args, { cwd: folder });
  }
}

/** Writes `files` to a scratch folder and runs `commands` there. */
export async function build(t, files, ...commands) {
  const folder = scratch(t, files);
  await runIn(folder, ...commands);
  const path = (name) => join(folder, name);
  return {
    folder,
    path,
    run: (...more) => runIn(folder, ...more),
    bytes: (name) => readFileSync(path(name)),
    read: async (name, options) => (await readLayoutFile(path(name), options))[0],
  };
}

export function warningsOf(set) {
  return set.warnings.map(({ text }) => wordsFor("library", text)).join("\n");
}

/** The one definition of `name`. */
export function only(set, name) {
  const found = set.types.filter((type) => type.name === name);
  if (found.length !== 1)
    throw new Error(`${found.length} definitions of ${name} among ${set.types.map((type) => type.name)}`);
  return found[0];
}

/** `{ sizeBits, members: { name: [offsetBits, sizeBits] } }`, the form in which a probe gives the compiler's answer. */
export function figuresOf(record) {
  const named = flatMembers(record).filter(({ name, artificial }) => name !== null && !artificial);
  return {
    sizeBits: record.sizeBits,
    members: Object.fromEntries(named.map((each) => [each.name, [each.offsetBits, each.sizeBits]])),
  };
}
