// Lays real headers and random C out with the real gcc and with clang as its stand-in, and counts how well the stand-in's
// warnings match the types on which the two disagree. It fails when such a type has no warning, or when 5% of the other
// types of a real header have one.
//
//   node scripts/check-stand-in.js [uapi|windows|libc|random|odd]... [--target T]... [--seed N] [--count N] [--flag F]... [--verbose]
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { resolveInputTargets } from "../dist/core/targets/target-names.js";
import { findToolchain } from "../dist/core/toolchain/choose-toolchain.js";
import { embeddedRoot } from "../dist/core/toolchain/headers/embedded.js";
import { compareWithGcc, ODD_TYPES, unusualRecords } from "../tests/helpers/stand-in.js";

const LINUX = ["x86_64", "i686", "aarch64", "mips", "mips64el", "powerpc", "powerpc64le", "riscv64", "s390x", "sparc64"]
  .map((machine) => `${machine}-unknown-linux-gnu`)
  .concat("armv7-unknown-linux-gnueabihf");
const MINGW = ["x86_64-pc-windows-gnu", "i686-pc-windows-gnu"];
const ALL = [...LINUX, ...MINGW, "arm-none-eabi", "riscv32-unknown-elf", "avr", "xtensa-lx106-elf"];
const MAX_NEEDLESS_SHARE = 0.05;
const MAX_UMBRELLAS = 3;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    target: { type: "string", multiple: true },
    flag: { type: "string", multiple: true, default: [] },
    seed: { type: "string", default: "1" },
    count: { type: "string", default: "1000" },
    verbose: { type: "boolean" },
  },
});

function embeddedHeaders(library, folders) {
  return folders.flatMap((folder) =>
    readdirSync(join(embeddedRoot(), "libc/include", library, folder), { recursive: folder !== "" })
      .filter((name) => name.endsWith(".h"))
      .map((name) => join(folder, name)),
  );
}

/** Many headers clash with each other or need another first. These are a few sets that both compilers accept. */
async function umbrellasOf(headers, target) {
  const textOf = (names) => names.map((name) => `#include <${name}>\n`).join("");
  const toolchains = await Promise.all(
    ["gcc", "clang"].map((family) => findToolchain({ target, family, language: "c", flags: [], hostHeaders: false })),
  );
  const failingIn = (names, { family, command: [program, ...flags], leadingFlags, systemFolders }) => {
    const folders = systemFolders.flatMap((folder) => ["-isystem", folder]);
    const limit = family === "clang" ? ["-ferror-limit=0"] : [];
    const args = [...flags, ...leadingFlags, ...folders, ...limit, "-fsyntax-only", "-w", "-xc", "-"];

    const { status, stderr } = spawnSync(program, args, { input: textOf(names), maxBuffer: 2 ** 28 });
    const blamed = new Set();
    let line = 0;
    for (const said of stderr.toString().split("\n")) {
      line = Number(/<stdin>:(\d+)/.exec(said)?.[1] ?? line);
      if (said.includes("error: ")) blamed.add(names[line - 1]);
    }
    if (status !== 0 && !names.some((name) => blamed.has(name))) throw new Error(stderr.toString().slice(0, 2000));
    return blamed;
  };
  const umbrellas = [];
  let rest = headers;
  while (rest.length > 0 && umbrellas.length < MAX_UMBRELLAS) {
    let names = rest;
    for (let before = 0; names.length !== before; ) {
      before = names.length;
      for (const toolchain of toolchains) {
        const failing = failingIn(names, toolchain);
        names = names.filter((name) => !failing.has(name));
      }
    }
    if (names.length === 0) break;
    umbrellas.push(textOf(names));
    rest = rest.filter((name) => !names.includes(name));
  }
  return umbrellas;
}

const uapi = () => embeddedHeaders("any-linux-any", ["linux", "drm", "misc", "mtd", "rdma", "scsi", "sound", "video"]);
const libc = () => embeddedHeaders("generic-glibc", ["", "sys", "net", "netinet", "arpa"]);
const CORPORA = {
  uapi: { isReal: true, targets: LINUX, sources: (target) => umbrellasOf(uapi(), target) },
  windows: { isReal: true, targets: MINGW, sources: () => ["#include <windows.h>\n"] },
  libc: { isReal: true, targets: LINUX, sources: (target) => umbrellasOf(libc(), target) },
  random: { targets: ALL, sources: () => [unusualRecords(Number(values.seed), Number(values.count))] },
  odd: { targets: ALL, sources: () => ODD_TYPES.map((path) => ({ name: path, text: readFileSync(path, "utf8") })) },
};

console.log("corpus\ttarget\ttypes\tdisagree\tof those, unwarned\tagree, yet warned");
for (const name of positionals.length > 0 ? positionals : ["uapi", "windows"]) {
  const { isReal, targets, sources } = CORPORA[name];
  for (const spelling of values.target ?? targets) {
    const [target] = resolveInputTargets([spelling]);
    const verdicts = new Map();
    for (const source of await sources(target)) {
      const input = typeof source === "string" ? { name: "all.c", text: source } : source;
      for (const verdict of await compareWithGcc(input, spelling, values.flag)) verdicts.set(verdict.name, verdict);
    }
    const all = [...verdicts.values()];
    const disagreeing = all.filter(({ agrees }) => !agrees);
    const missed = disagreeing.filter(({ isWarned }) => !isWarned);
    const needless = all.filter(({ agrees, isWarned }) => agrees && isWarned);
    const share = needless.length / (all.length - disagreeing.length);
    const counts = [all.length, disagreeing.length, missed.length, `${needless.length} (${(100 * share).toFixed(2)}%)`];
    console.log([name, spelling, ...counts].join("\t"));
    for (const { name, real, standIn } of missed.slice(0, values.verbose ? undefined : 5)) {
      console.log(`  no warning for ${name}\n    gcc:   ${real.slice(0, 200)}\n    clang: ${standIn.slice(0, 200)}`);
    }
    if (values.verbose) console.log(`  needless: ${needless.map((each) => each.name).join(" ")}`);
    if (missed.length > 0 || (isReal && share >= MAX_NEEDLESS_SHARE)) process.exitCode = 1;
  }
}
