// Decides in which language each header is read. A library has one main language, and a header that does not compile in
// it is tried in the other. A C header that shows more to a C++ compiler is read as both.

import { looksLikeCpp } from "../../../../core/c-syntax/cpp-signs.js";
import { languageOfName, type SourceLanguage } from "../../../../core/c-syntax/language.js";
import { fileIdentity } from "../../../../core/input/source/compile/own-files.js";
import { isSystemFile } from "../../../../core/toolchain/headers/system-files.js";
import type { HeaderFiles } from "./files.js";
import type { Trials } from "./trials.js";
import { type Partition, partition, type Unit } from "./units.js";

export type TrialsByLanguage = Readonly<Record<SourceLanguage, Trials>>;

/** A few headers that are surely C++ are enough to tell that the library is. */
const MAX_WITNESSES = 3;
/** What the wrappers for C linkage leave on a line. */
const ONLY_LINKAGE = /^(extern\s*"C(\+\+)?"|[\s{};])*$/;

/** C++ when some header is surely C++. The others then declare C++ functions too, even if they would compile as C. */
export async function mainLanguageOf(files: HeaderFiles, trials: TrialsByLanguage): Promise<SourceLanguage> {
  const outermost = files.outermostOf(files.all);
  if (outermost.some((header) => languageOfName(header) === "c++")) return "c++";
  const suspects = files.all.filter((header) => looksLikeCpp(files.textOf(header)));
  if (suspects.length === 0 || "read" in (await trials.c.parse(outermost))) return "c";
  let failures = 0;
  for (const header of new Set([...outermost.filter((each) => suspects.includes(each)), ...suspects])) {
    if ("read" in (await trials.c.parse([header]))) continue;
    if ("read" in (await trials["c++"].parse([header]))) return "c++";
    if (++failures === MAX_WITNESSES) break;
  }
  return "c";
}

/** The units of the main language come first. */
export async function partitionInBoth(
  files: HeaderFiles,
  main: SourceLanguage,
  trials: TrialsByLanguage,
): Promise<Partition> {
  const { units, refused } = await partition(files.all, files, trials[main]);
  const mayBeCpp = (header: string) => languageOfName(header) === "c++" || looksLikeCpp(files.textOf(header));
  const others = [...refused.keys()].filter((header) => (main === "c" ? mayBeCpp(header) : header.endsWith(".h")));
  const second = await partition(others, files, trials[main === "c" ? "c++" : "c"]);
  for (const header of others) {
    const again = second.refused.get(header);
    if (again === undefined) refused.delete(header);
    else if (languageOfName(header) === "c++") refused.set(header, again);
  }
  return { units: [...units, ...second.units], refused };
}

/** The headers in which a C++ compiler finds lines that it did not find in these units of C. */
export async function headersWithCppPart(units: readonly Unit[], files: HeaderFiles, cpp: Trials): Promise<string[]> {
  const found = new Set<string>();
  const isOwn = (path: string): boolean =>
    files.all.includes(path) || (files.holds(path) && !files.excluded.includes(path) && !isSystemFile(path));
  for (const { includes, read } of units) {
    const aware = [...read.values()]
      .map(({ path }) => path)
      .filter((path) => isOwn(path) && files.textOf(path).includes("__cplusplus"));
    if (aware.length === 0) continue;
    const outcome = await cpp.preprocess(includes);
    if (!("read" in outcome)) {
      for (const path of aware) if (hasMoreThanLinkage(files.textOf(path))) found.add(path);
      continue;
    }
    for (const { path, code } of outcome.read.values()) {
      const inC = read.get(fileIdentity(path))?.code;
      const isCppOnly = ([number, line]: [number, string]): boolean => !inC?.has(number) && !ONLY_LINKAGE.test(line);
      if (isOwn(path) && [...code].some(isCppOnly)) found.add(path);
    }
  }
  return [...found];
}

/** Only for when there is no C++ preprocessor to ask. */
function hasMoreThanLinkage(text: string): boolean {
  return looksLikeCpp(text.replaceAll('extern "C"', ""));
}
