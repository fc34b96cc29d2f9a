// The headers for the MSVC targets: Microsoft's where they are installed, and otherwise the embedded ones of MinGW-w64.

import { join } from "node:path";
import type { SourceLanguage } from "../../c-syntax/language.js";
import type { Flag } from "../flags/sort-flags.js";
import { embeddedCppLibrary, embeddedRoot, type Headers } from "./embedded.js";
import { MINGW_SHIMS } from "./mingw-shims.js";
import { findInstalledSdk, holdsMicrosoftHeaders, sdkUnder } from "./msvc-sdk.js";

/** `builtIn` are clang's own folders. Null when the flags name other headers, or when there are none to be had. */
export function msvcHeaders(language: SourceLanguage, flags: readonly Flag[], builtIn: string[]): Headers | null {
  const valuesOf = (pattern: RegExp): string[] =>
    flags.flatMap(([option, value = ""]) => (pattern.test(option) ? value : []));
  const microsofts = (headers: "given" | "installed", library: string | null, folders: string[]): Headers => ({
    headers,
    library,
    leadingFlags: ["-nostdinc"],
    systemFolders: [...builtIn, ...folders],
  });
  const root = valuesOf(/^(--sysroot|-isysroot)$/).at(-1);
  if (root !== undefined) {
    const sdk = sdkUnder(root);
    return sdk && microsofts("given", sdk.name, sdk.folders);
  }
  if (valuesOf(/^-nostd(lib)?inc$/).length > 0) return null;
  const sdk = findInstalledSdk();
  if (valuesOf(/^-(I|isystem)$/).some(holdsMicrosoftHeaders)) return microsofts("given", null, sdk?.folders ?? []);
  if (sdk !== null) return microsofts("installed", sdk.name, sdk.folders);
  return embeddedHeaders(language === "c++" && valuesOf(/^-nostdinc\+\+$/).length === 0, builtIn);
}

function embeddedHeaders(withCpp: boolean, builtIn: string[]): Headers | null {
  const root = embeddedRoot();
  if (root === null) return null;
  const library = {
    name: "MinGW (UCRT)",
    folders: [join(root, "libc", "include", "any-windows-any")],
    flags: ["-D__MSVCRT_VERSION__=0xE00"],
  };
  const cpp = withCpp ? embeddedCppLibrary(library) : null;
  return {
    headers: "embedded",
    library: library.name,
    leadingFlags: ["-nostdinc", ...library.flags, ...(cpp ? [...cpp.flags, "-D_LIBCPP_NO_VCRUNTIME"] : [])],
    systemFolders: [...(cpp?.folders ?? []), ...builtIn, ...library.folders],
    shims: MINGW_SHIMS,
  };
}
