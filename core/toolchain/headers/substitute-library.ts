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

/** The other headers of POSIX, and those that Linux, the BSDs and Apple's systems all add to it. */
const POSIX_HEADERS = new Set(
  `aio arpa/inet arpa/nameser cpio dirent dlfcn err fmtmsg fnmatch ftw getopt glob grp iconv ifaddrs langinfo libgen monetary
   mqueue net/ethernet net/if net/route netdb netinet/if_ether netinet/in netinet/in_systm netinet/ip netinet/ip6 netinet/ip_icmp
   netinet/icmp6 netinet/tcp netinet/udp nl_types paths poll pthread pwd regex resolv sched search semaphore spawn sys/file
   sys/ioctl sys/ipc sys/mman sys/msg sys/poll sys/resource sys/select sys/sem sys/shm sys/socket sys/stat sys/statvfs sys/times
   sys/uio sys/un sys/utsname sys/wait sysexits syslog tar termios threads ulimit utime utmpx wordexp`
    .split(/\s+/)
    .map((name) => `${name}.h`),
);

/** Whether the target's own library would have a header of this name. */
export function isPortableHeader(name: string, { system }: Target): boolean {
  return PORTABLE_HEADERS.has(name) || (POSIX_HEADERS.has(name) && !["none", "uefi", "windows"].includes(system));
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
