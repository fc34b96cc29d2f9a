// Finds Microsoft's own headers: those of Visual C++, and those of the Windows SDK, which has the C library.

import { dirname, join, resolve } from "node:path";
import { namesIn } from "../../support/folders.js";

export interface Sdk {
  /** For the output, with the release where a folder's name tells it. */
  name: string;
  folders: string[];
}

const SDK_PARTS = ["ucrt", "shared", "um", "winrt", "cppwinrt"];
const IDENTIFYING_HEADER = /^(vcruntime|corecrt|winapifamily|windows)\.h$/i;
/** TRUELAYOUT_MSVC may be as deep in an installation as VC/Tools/MSVC/14.44/bin/Hostx64. */
const MAX_STEPS_UP = 6;

/** Null when there is none. A developer prompt's comes first, then that of TRUELAYOUT_MSVC, then Visual Studio's. */
export function findInstalledSdk(): Sdk | null {
  const included = (process.env.INCLUDE ?? "").split(";").flatMap((folder) => (folder.trim() ? resolve(folder) : []));
  if (included.some(holdsMicrosoftHeaders)) return named(included);
  let root = process.env.TRUELAYOUT_MSVC;
  for (let step = 0; root && step <= MAX_STEPS_UP; step++, root = dirname(resolve(root))) {
    const sdk = sdkUnder(root);
    if (sdk !== null) return sdk;
  }
  const visualStudio = programFolders().map((folder) => newestAt(folder, "microsoft visual studio/*/*/vc/.."));
  return visualStudio.map((each) => (each === null ? null : sdkUnder(each))).find((sdk) => sdk !== null) ?? null;
}

/** The headers in a folder that xwin, msvc-wine or Visual Studio's installer made. Null for any other folder. */
export function sdkUnder(root: string): Sdk | null {
  const compiler = newestAt(root, "crt/include") ?? newestAt(root, "vc/tools/msvc/*/include");
  if (compiler === null) return null;
  const library = [
    ...["sdk/include", "sdk/include/*", "kits/10/include/*"].map((kit) => newestAt(root, `${kit}/ucrt`)),
    ...[root, ...programFolders()].map((folder) => newestAt(folder, "windows kits/10/include/*/ucrt")),
  ].find((folder) => folder !== null);
  if (library === undefined) return null;
  return named([compiler, ...SDK_PARTS.flatMap((part) => newestAt(dirname(library), part) ?? [])]);
}

export function holdsMicrosoftHeaders(folder: string): boolean {
  return namesIn(folder).some((name) => IDENTIFYING_HEADER.test(name));
}

function named(folders: string[]): Sdk {
  const release = /[\\/](10\.0\.\d+)(\.\d+)?[\\/]+(ucrt|um)\b/i.exec(folders.join(";"))?.[1];
  return { name: release === undefined ? "Windows SDK" : `Windows SDK ${release}`, folders };
}

function programFolders(): string[] {
  return [process.env.ProgramFiles, process.env["ProgramFiles(x86)"]].flatMap((folder) => folder || []);
}

/** Follows a path in lower case through folders of any case. For a `*`, it takes the highest version under which the rest of the path exists. */
function newestAt(folder: string, path: string): string | null {
  if (path === "") return resolve(folder);
  const [step, ...rest] = path.split("/");
  if (step === "..") return newestAt(dirname(folder), rest.join("/"));
  const names = namesIn(folder).filter((name) => step === "*" || name.toLowerCase() === step);
  for (const name of names.sort((a, b) => b.localeCompare(a, "en", { numeric: true }))) {
    const found = newestAt(join(folder, name), rest.join("/"));
    if (found !== null) return found;
  }
  return null;
}
