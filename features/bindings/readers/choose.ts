// Tells from a path which language some bindings are in, and loads that language's reader.

import { readdirSync, statSync } from "node:fs";
import { extname, join } from "node:path";
import { globSync } from "tinyglobby";
import { languageOfName } from "../../../core/c-syntax/language.js";
import { fileError, TruelayoutError, userError } from "../../../core/support/errors.js";
import { parseFormFile, readForm } from "../form/read.js";
import type { Reader } from "./reader.js";

const ACCEPTED =
  "a .py file or a package's folder, a .jar or a folder of classes, a Go package's folder, a Rust crate's folder or lib.rs, a .json file, or a binary with debug info";

const readJson: Reader = async ({ path, targets }) => {
  const document = parseFormFile(path);
  return targets.map((target) => readForm(document, path, target));
};

const readBinary: Reader = async (request) => {
  try {
    return await (await import("./binary.js")).readBinary(request);
  } catch (error) {
    if (!(error instanceof TruelayoutError) || error.code !== "unknown-format") throw error;
    throw userError("unknown-format", `there are no bindings in ${request.path}. Name ${ACCEPTED}.`, error);
  }
};

export async function readerFor(path: string): Promise<Reader> {
  switch (extensionOf(path)) {
    case ".py":
      return (await import("./python.js")).readPython;
    case ".jar":
    case ".class":
      return (await import("./java.js")).readJava;
    case ".go":
      return (await import("./go.js")).readGo;
    case ".rs":
    case ".toml":
      return (await import("./rust/read.js")).readRust;
    case ".json":
      return readJson;
    case ".java":
      throw userError(
        "unknown-format",
        `${path} is Java source. Compile it, and name the folder of classes or the jar.`,
      );
    case null:
      throw userError("unknown-format", `there are no bindings in ${path}. Name ${ACCEPTED}.`);
    default:
      if (languageOfName(path) === null) return readBinary;
      throw userError(
        "unknown-format",
        `${path} is C or C++. The header comes first, and then the bindings: ${ACCEPTED}.`,
      );
  }
}

/** For a folder, it is the extension of the files that tell its language. */
function extensionOf(path: string): string | null {
  let names: string[];
  try {
    if (!statSync(path).isDirectory() || path.endsWith(".dSYM")) return extname(path).toLowerCase();
    names = readdirSync(path);
  } catch (error) {
    throw fileError("read", path, error);
  }
  if (names.includes("__init__.py")) return ".py";
  if (names.includes("Cargo.toml") || names.includes("lib.rs")) return ".rs";
  const own = [".go", ".class", ".py"].find((extension) => names.some((name) => name.endsWith(extension)));
  if (own !== undefined) return own;
  if (statSync(join(path, "src", "lib.rs"), { throwIfNoEntry: false })) return ".rs";
  const deeper = globSync("**/*.{class,java}", { cwd: path, deep: 12, followSymbolicLinks: false });
  return [".class", ".java"].find((extension) => deeper.some((name) => name.endsWith(extension))) ?? null;
}
