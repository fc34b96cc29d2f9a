// Runs `abi` and abidiff on pairs of real releases from conda-forge, each library with its headers, and prints a table of
// their verdicts. It needs micromamba and abidiff. The packages and the reports are kept in FOLDER.
//
//   node scripts/check-releases.js FOLDER [PACKAGE]...

import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { execa } from "execa";

const BIN = fileURLToPath(new URL("../bin/truelayout.cjs", import.meta.url));
/** abidiff sets this bit of its exit code for a change, and the next for one that it knows to be incompatible. */
const ABIDIFF_CHANGE = 4;
const ABIDIFF_INCOMPATIBLE = 8;

/** The package, its two versions, and its library. */
const PAIRS = [
  ["c-ares", "1.32.3", "1.34.5", "libcares.so"],
  ["gflags", "2.2.1", "2.2.2", "libgflags.so"],
  ["json-c", "0.17", "0.18", "libjson-c.so"],
  ["lcms2", "2.14", "2.17", "liblcms2.so"],
  ["libarchive", "3.6.2", "3.7.7", "libarchive.so"],
  ["libdeflate", "1.18", "1.24", "libdeflate.so"],
  ["libevent", "2.1.10", "2.1.12", "libevent.so"],
  ["libffi", "3.3", "3.4.2", "libffi.so"],
  ["libjpeg-turbo", "2.1.5.1", "3.0.0", "libjpeg.so"],
  ["libnghttp2", "1.52.0", "1.64.0", "libnghttp2.so"],
  ["libpng", "1.6.44", "1.6.50", "libpng16.so"],
  ["libssh2", "1.10.0", "1.11.1", "libssh2.so"],
  ["libtiff", "4.5.1", "4.7.0", "libtiff.so"],
  ["libwebp-base", "1.2.4", "1.5.0", "libwebp.so"],
  ["lz4-c", "1.9.3", "1.9.4", "liblz4.so"],
  ["openjpeg", "2.4.0", "2.5.3", "libopenjp2.so"],
  ["pcre2", "10.42", "10.44", "libpcre2-8.so"],
  ["pugixml", "1.13", "1.14", "libpugixml.so"],
  ["snappy", "1.1.10", "1.2.0", "libsnappy.so"],
  ["zstd", "1.5.2", "1.5.6", "libzstd.so"],
];

const [folder, ...wanted] = process.argv.slice(2);
if (folder === undefined) throw new Error("Name a folder for the packages and the reports.");
mkdirSync(folder, { recursive: true });
const run = (program, args) => execa(program, args, { cwd: folder, all: true, reject: false });

console.log("| Release | `abi` | abidiff |\n| --- | --- | --- |");
for (const [name, from, to, library] of PAIRS.filter(([name]) => wanted.length === 0 || wanted.includes(name))) {
  const [old, now] = [`${name}-${from}`, `${name}-${to}`];
  for (const [prefix, version] of [
    [old, from],
    [now, to],
  ]) {
    const args = [
      "create",
      "-q",
      "-y",
      "-p",
      resolve(folder, prefix),
      "-c",
      "conda-forge",
      "--no-deps",
      `${name}==${version}`,
    ];
    if (!existsSync(join(folder, prefix))) await execa("micromamba", args);
  }
  const libraries = [`${old}/lib/${library}`, `${now}/lib/${library}`];
  const ours = await run(process.execPath, [
    BIN,
    "abi",
    ...libraries,
    "--old-headers",
    `${old}/include`,
    "--new-headers",
    `${now}/include`,
  ]);
  const theirs = await run("abidiff", [
    "--no-added-syms",
    "--hd1",
    `${old}/include`,
    "--hd2",
    `${now}/include`,
    ...libraries,
  ]);
  writeFileSync(join(folder, `${now}.abi.txt`), ours.all);
  writeFileSync(join(folder, `${now}.abidiff.txt`), theirs.all);
  const { exitCode } = theirs;
  const verdict =
    exitCode & ABIDIFF_INCOMPATIBLE
      ? "incompatible"
      : exitCode & ABIDIFF_CHANGE
        ? "changed"
        : exitCode
          ? "error"
          : "passes";
  console.log(`| ${name} ${from} → ${to} | ${ours.all.split("\n").at(-1)} | ${verdict} |`);
}
