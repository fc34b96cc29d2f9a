// Real libraries, as Debian installs them. Each folder of headers must save with only pkg-config's flags.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { abi } from "../../../../dist/index.js";
import { scratch } from "../../../helpers/cli.js";
import { testWith } from "../../../helpers/needs.js";

const LIB = "/usr/lib/x86_64-linux-gnu";

/** By the name that pkg-config knows: the folder, and the libraries whose exports are counted. */
const FOLDERS = {
  freetype2: ["/usr/include/freetype2", "libfreetype.so"],
  "gio-2.0": ["/usr/include/glib-2.0", "libglib-2.0.so", "libgobject-2.0.so", "libgio-2.0.so"],
  x11: ["/usr/include/X11", "libX11.so"],
  "icu-uc": ["/usr/include/unicode", "libicuuc.so", "libicui18n.so"],
  libcurl: ["/usr/include/x86_64-linux-gnu/curl", "libcurl.so"],
  libdrm: ["/usr/include/libdrm"],
  libuv: ["/usr/include/uv"],
  lua54: ["/usr/include/lua5.4"],
  sqlite3: ["/usr/include/sqlite3.h"],
  vulkan: ["/usr/include/vulkan"],
};

/** The words of each header that stand before a parenthesis at the start of a declaration, found with no help from abi. */
function declaredWords(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".h"));
  return names.map((name) => {
    const text = readFileSync(join(folder, name), "latin1");
    const words = new Set(
      text.replace(/\/\*.*?\*\/|\/\/[^\n]*|^[ \t]*#(?:\\\n|[^\n])*/gms, "").match(/\w+(?=\)?\s*\()/g),
    );
    // A header may offer a function as a macro, and declare it only under a condition that is false.
    for (const [, macro] of text.matchAll(/^#[ \t]*define[ \t]+(\w+)/gm)) words.delete(macro);
    return { name, words };
  });
}

for (const [name, [folder, ...libraries]] of Object.entries(FOLDERS)) {
  const paths = libraries.map((library) => join(LIB, library));
  testWith(
    "pkg-config",
    "g++",
    "nm",
    folder,
    ...paths,
  )(`${folder} saves, with each exported symbol that it declares`, async (t) => {
    const save = join(scratch(t), "abi.json");
    const flags = (await execa("pkg-config", ["--cflags", name])).stdout.split(" ").filter(Boolean);
    // Vulkan's C++ wrapper has 11 MB, and would take longer than all the rest.
    await abi(folder, { save, flags, excludeHeader: name === "vulkan" ? "*.hpp" : [] });
    const { declarations, types, inputs } = JSON.parse(readFileSync(save, "utf8"));
    t.true(declarations.length + types.length > 0);
    if (paths.length === 0) return;
    const saved = new Set(declarations.map(({ linkageName }) => linkageName));
    const unread = new Set(inputs[0].api.unreadHeaders.map((header) => header.name));
    const headers = declaredWords(folder);
    const { stdout } = await execa("nm", ["-D", "--defined-only", "--without-symbol-versions", ...paths]);
    const exported = [...stdout.matchAll(/ T (\w+)/g)].map(([, symbol]) => symbol);
    const declaredIn = (symbol) => headers.filter(({ words }) => words.has(symbol.replace(/_\d\d$/, "")));
    const declared = exported.filter((symbol) => declaredIn(symbol).length > 0);
    const missing = declared.filter(
      (symbol) => !saved.has(symbol) && !declaredIn(symbol).some((header) => unread.has(header.name)),
    );
    t.log(
      `${declared.length} declared, ${declared.filter((symbol) => saved.has(symbol)).length} saved, ${unread.size} headers unread`,
    );
    t.true(declared.length > 50);
    t.deepEqual(missing, []);
  });
}
