// For a target whose C library we do not have, the embedded musl supplies the standard headers. Most sources include
// <string.h> or <stdio.h> only for their functions. A type that does take something from them gets a warning.

import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Target } from "../../targets/targets.js";
import { embeddedRoot, type Library } from "./embedded.js";

/** The headers of standard C, and those of POSIX that libraries for bare metal commonly have. */
const PORTABLE_HEADERS = new Set(
  `assert complex ctype errno fenv inttypes locale math setjmp signal stdio stdlib string tgmath time uchar wchar wctype
   alloca endian fcntl malloc memory strings unistd sys/errno sys/param sys/time sys/types`
    .split(/\s+/)
    .map((name) => `${name}.h`),
);

/** musl would define these as on Linux. The compiler's own headers have them right for every machine, even a 16-bit one. */
const COMPILERS_TYPES = [
  ...["size_t", "ptrdiff_t", "wchar_t", "max_align_t", "intptr_t", "uintptr_t", "intmax_t", "uintmax_t"],
  ...[8, 16, 32, 64].flatMap((bits) => [`int${bits}_t`, `uint${bits}_t`]),
];

const ALL_TYPES = `#include <stddef.h>
#include <stdint.h>
${COMPILERS_TYPES.map((name) => `#define __DEFINED_${name}`).join("\n")}
#include_next <bits/alltypes.h>
#undef __BYTE_ORDER
#define __BYTE_ORDER __BYTE_ORDER__
`;

export const SUBSTITUTE_SHIMS: Readonly<Record<string, string>> = { "bits/alltypes.h": ALL_TYPES };

export function isPortableHeader(name: string): boolean {
  return PORTABLE_HEADERS.has(name);
}

/** Null when the embedded headers are not installed. */
export function substituteLibrary({ pointerBits }: Target): Library | null {
  const root = embeddedRoot();
  if (root === null) return null;
  // RISC-V's headers are the plainest. Only the width of a pointer has to match.
  const machine = `riscv${pointerBits === 64 ? 64 : 32}-linux-musl`;
  const folders = [machine, "generic-musl"].map((folder) => join(root, "libc", "include", folder));
  return folders.every((folder) => existsSync(folder)) ? { name: "musl", folders, flags: [] } : null;
}
