// The forms in which a library can be given to `abi`. `lacks` lists the facts that a form does not hold.

import { join } from "node:path";
import { abi } from "../../../dist/index.js";
import { runIn } from "../binaries.js";

const LINUX = "x86_64-unknown-linux-gnu";
const MSVC = "x86_64-pc-windows-msvc";
const APPLE = "x86_64-apple-darwin";

const alone = (platform, file, lacks = []) => ({ platform, file, lacks: ["macros", "packing", ...lacks] });
const withHeaders = (platform, file, options) => ({ platform, file, options, hasHeaders: true, namesHeaders: true });
const headers = (platform, options) => ({ platform, file: "include", options, hasHeaders: true });
const saved = (form) => ({ ...form, isSaved: true });

const GCC = alone("linux", "lib.so", ["conventions"]);
const DLL = alone("windows", "lib.dll", ["alignment"]);

export const FORMS = {
  "ELF from gcc": GCC,
  "ELF from clang": alone("linux", "clang.so"),
  "ELF from gcc, then from clang": { ...GCC, newFile: "clang.so" },
  "ELF with headers": withHeaders("linux", "lib.so"),
  "stripped ELF with headers": withHeaders("linux", "stripped.so"),
  "headers, by gcc": headers("linux", { target: LINUX, compiler: "gcc" }),
  "headers, by clang": headers("linux", { target: LINUX, compiler: "clang" }),
  "saved ELF": saved(GCC),
  "saved ELF with headers": saved(withHeaders("linux", "lib.so")),
  "saved headers": saved(headers("linux", { target: LINUX })),
  "abidw's XML": {
    ...GCC,
    isXml: true,
    lacks: [...GCC.lacks, "alignment", "unreached types", "names of methods' parameters"],
  },
  "DLL with PDB": DLL,
  "DLL with PDB and headers": withHeaders("windows", "lib.dll", { target: MSVC }),
  "saved DLL": saved(DLL),
  "headers for MSVC": headers("windows", { target: MSVC }),
  "Mach-O": alone("apple", "lib.dylib"),
  "headers for macOS": headers("apple", { target: APPLE }),
};

/** The report on the two versions that were built in `folder`. */
export async function reportOn({ file, newFile = file, options, namesHeaders, isSaved, isXml }, folder, language) {
  const path = (...parts) => join(folder, ...parts);
  const common = { ...options, language };
  const [oldHeaders, newHeaders] = ["old", "new"].map((side) => (namesHeaders ? [path(side, "include")] : []));
  if (isXml) {
    await runIn(folder, `abidw old/${file} --out-file old.abi`);
    return abi(path("old.abi"), path("new", newFile), common);
  }
  if (!isSaved) return abi(path("old", file), path("new", newFile), { ...common, oldHeaders, newHeaders });
  await abi(path("old", file), { ...common, oldHeaders, save: path("saved.json") });
  return abi(path("saved.json"), path("new", newFile), { ...common, newHeaders });
}
