// Tells from a path whether a file belongs to the system: the C or C++ library, the compiler, or the platform's SDK.
// The path may come from debug info that was written on another machine, so the file need not exist here.
//
// A compiler's own notion of a system header is too wide. It covers every library that is installed in /usr/include,
// and CMake passes a project's own folders with -isystem.

import { existsSync } from "node:fs";
import { dirname, join, posix, resolve } from "node:path";
import { memoized } from "../../support/memoized.js";
import { C_LIBRARY_FOLDERS, C_LIBRARY_HEADERS } from "./c-library-headers.js";
import { embeddedRoot } from "./embedded.js";

/** Folders in which every file is the system's. The patterns see lower case, forward slashes and a slash in front. */
const SYSTEM_FOLDERS = [
  // The compilers' own headers, and the pseudo-files that they name for built-in types.
  /\/lib(32|64)?\/gcc[^/]*\/.+\/include(-fixed)?\//,
  /\/clang\/[\d.]+\/include\//,
  /\/<[^/]*>$|\/predefined c\+\+ (types|attributes) \(compiler internal\)$/,
  /\/(@zigc\/lib|zig[^/]*\/lib|lib\/zig)\/(include|libc|libcxx|libcxxabi|libunwind)\//,
  // The headers that we write beside a compile, to correct the embedded ones.
  /\/truelayout-[^/]+\/shims\//,
  /^\/rustc\/[\da-f]+\/|\/lib\/rustlib\//,
  // libstdc++ and libc++.
  /\/include\/([^/]+\/)?c\+\+\/(v1|\d[^/]*)\//,
  // Nix and Guix.
  /^\/(nix|gnu)\/store\/\w+-(glibc|musl|newlib|linux-headers|linux-libre-headers)-/,
  // Apple's SDKs and Android's NDK.
  /\.sdk\/(usr\/include|system\/library)\/|\/toolchains\/llvm\/prebuilt\/[^/]+\/sysroot\//,
  // Microsoft's, as Visual Studio, xwin and msvc-wine install them.
  /\/(windows kits|microsoft sdks)\/|\/vc\/tools\/msvc\/|\/microsoft visual studio[^/]*\/vc\//,
  /\/include\/10\.[\d.]+\/(um|shared|ucrt|winrt|cppwinrt)\/|\/\.?xwin[^/]*\/(.+\/)?(crt|sdk)\/include\//,
];

/** C libraries that have a folder to themselves. */
const C_LIBRARY_ROOTS = [
  /\/include\/(newlib|[^/]+-(linux-musl\w*|wasi\w*))\/|\/(lib|include)\/picolibc\//,
  /\/([^/]+-[^/]+-(elf|eabi|eabihf)|(msp430|m68k|aarch64|riscv\d*)-elf)\/(sys-)?include\//,
  /\/(lib|usr|[^/]*(gcc|gnu|toolchain|tools)[^/]*(\/[\d.]+[^/]*)?)\/(avr|msp430)\/include\//,
];

/** Where the vendors build their runtime libraries. A program that links one statically inherits its debug info. */
const RUNTIME_BUILD_FOLDERS = [
  /\/(vctools|vccrt|minkernel|onecore|onecoreuap)\//,
  /\/externalapis\/(windowssdk|unifiedcrt)|\/binaries\/\w+(ret|chk)\/inc\//,
  /\/(libgcc|libgloss|libstdc\+\+-v3|compiler-rt\/lib|newlib\/lib[cm]|mingw-w64-crt)\//,
];

/** Folders that a C library shares with other libraries. Only a header's name tells them apart there. */
const SHARED_FOLDER = /\/(usr\/include(\/[^/]+-(linux|gnu)[^/]*)?|[^/]+-linux-[^/]+\/include|musl\/include)$/;
const MINGW_HEADER = /\/(?:[^/]*mingw[^/]*|ucrt64|clang(?:32|64|arm64))\/include\/(.+)/;
/** The headers that a C library keeps for its own use, and that programs reach only through a public one. */
const PRIVATE_HEADER = /(^|\/)(bits|_types|asm|asm-generic|machine|psdk_inc)\/|(^|\/)(_|corecrt_)[^/]*$/;

/** What compilers, and we, call a source that came from standard input or from a string. */
const PSEUDO_FILE_NAME = /(^|[\\/])<(stdin|source)>$/;

export const isSystemFile = memoized((path: string): boolean => {
  if (PSEUDO_FILE_NAME.test(path)) return false;
  // Layouts from a source name the headers that we gave the compiler as <stdio.h>.
  if (/^<.+>$/.test(path) || isFromRuntimeBuild(path)) return true;
  const folded = fold(path);
  if (SYSTEM_FOLDERS.some((pattern) => pattern.test(folded))) return true;
  if (isStagedWithoutCLibrary(path)) return false;
  if (C_LIBRARY_ROOTS.some((pattern) => pattern.test(folded))) return true;
  const mingwHeader = MINGW_HEADER.exec(folded)?.[1];
  if (mingwHeader !== undefined) return mayBeMingwHeader(mingwHeader);
  const parts = normalised(path).split("/");
  if (holdsMicrosoftHeaders(parts.slice(0, -1).join("/"))) return true;
  return parts.some(
    (_, index) => index > 0 && isCLibraryName(parts.slice(index)) && holdsCLibrary(parts.slice(0, index).join("/")),
  );
});

export const isFromRuntimeBuild = memoized((path: string): boolean => {
  const folded = fold(path);
  return RUNTIME_BUILD_FOLDERS.some((pattern) => pattern.test(folded));
});

/** True for a file like bits/types/struct_tm.h, whose types a user knows by the public header that includes it. */
export function isPrivateSystemFile(path: string): boolean {
  return isSystemFile(path) && PRIVATE_HEADER.test(normalised(path).split("/include/").at(-1) ?? "");
}

/** With forward slashes, and without steps like `lib/gcc/../..`. */
export function normalised(path: string): string {
  return posix.normalize(path.replaceAll("\\", "/"));
}

function fold(path: string): string {
  return `/${normalised(path).replace(/^\//, "")}`.toLowerCase();
}

function isCLibraryName([first = "", ...rest]: readonly string[]): boolean {
  if (rest.length > 0) return C_LIBRARY_FOLDERS.has(first);
  return first.startsWith("_") || (first.endsWith(".h") && C_LIBRARY_HEADERS.has(first.slice(0, -2)));
}

/** `make install DESTDIR=...` gives a project's own files paths like the system's, but puts no C library beside them. */
function isStagedWithoutCLibrary(path: string): boolean {
  return (
    /[\\/]include[\\/]/.test(`/${path}`) &&
    !isInstalledPath(path) &&
    // Projects install headers in sys/ and net/, but bits/ is the C library's alone.
    !/\/usr\/include\/bits\//.test(fold(path)) &&
    existsSync(path) &&
    !isBelowCLibrary(dirname(resolve(path)))
  );
}

function isInstalledPath(path: string): boolean {
  return /^\/usr\/(include|lib|[^/]+-[^/]+\/include)\//.test(normalised(path));
}

const isBelowCLibrary = memoized(
  (folder: string): boolean =>
    existsSync(join(folder, "stdio.h")) ||
    holdsMicrosoftHeaders(folder) ||
    (dirname(folder) !== folder && isBelowCLibrary(dirname(folder))),
);

/** A sysroot may be anywhere, so a folder on this machine is also recognised by its contents. */
const holdsCLibrary = memoized(
  (folder: string): boolean =>
    SHARED_FOLDER.test(fold(folder)) || ["stdio.h", "setjmp.h"].every((header) => existsSync(join(folder, header))),
);

/** The folders of MSVC and of the Windows SDK are each known by a header, wherever they have been unpacked. */
const holdsMicrosoftHeaders = memoized((folder: string): boolean =>
  ["vcruntime.h", "corecrt.h", "winapifamily.h", "winnt.h"].some((header) => existsSync(join(folder, header))),
);

/** MinGW has over a thousand headers, and MSYS2 installs other libraries among them. The embedded copy lists them. */
function mayBeMingwHeader(header: string): boolean {
  const root = embeddedRoot();
  return root === null || existsSync(join(root, "libc", "include", "any-windows-any", header));
}
