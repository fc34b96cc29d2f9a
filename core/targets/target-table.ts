// Every target is a row here. Code elsewhere reads these columns, and never looks inside a target's name.
import type { Architecture, ByteOrder } from "../layout/model.js";
import type { Family } from "../layout/provenance.js";
import type { PLATFORMS } from "./abis.js";

/** The operating system. Bare metal has `none`. */
export type System =
  | "android"
  | "dragonfly"
  | "emscripten"
  | "freebsd"
  | "fuchsia"
  | "haiku"
  | "hermit"
  | "ios"
  | "l4re"
  | "linux"
  | "macos"
  | "netbsd"
  | "none"
  | "openbsd"
  | "psp"
  | "redox"
  | "solaris"
  | "tvos"
  | "uefi"
  | "vxworks"
  | "wasi"
  | "watchos"
  | "windows";

/** The C library. A system that has only one, as macOS and Android do, has `own`. */
export type CLibrary = "glibc" | "musl" | "uclibc" | "mingw-msvcrt" | "mingw-ucrt" | "microsoft" | "own";

/** The versions of the 32-bit ARM architecture, as `-march=` spells them. */
export const ARM_VERSIONS = [
  "armv4t",
  "armv5te",
  "armv6",
  "armv6-m",
  "armv7-a",
  "armv7-m",
  "armv7-r",
  "armv7e-m",
  "armv8-m.base",
  "armv8-m.main",
] as const;
export type ArmVersion = (typeof ARM_VERSIONS)[number];

/** The features that distinguish a target from others with the same machine, system and C library. */
export type Trait =
  ArmVersion | "catalyst" | "hard-float" | "i586" | "lx106" | "mips-r6" | "rumprun" | "simulator" | "spe";

export type TargetRow = readonly [
  name: string,
  systemCompiler: Family,
  architecture: Architecture,
  byteOrder: ByteOrder,
  platform: keyof typeof PLATFORMS,
  system: System,
  cLibrary: CLibrary | null,
  ...traits: Trait[],
];

/** The targets of every suite. This set never grows, so that an upgrade never makes a suite fail. */
export const DEFAULT_ROWS: readonly TargetRow[] = [
  ["aarch64-apple-macosx", "clang", "aarch64", "little", "lp64Clang", "macos", "own"],
  ["aarch64-fuchsia", "clang", "aarch64", "little", "aarch64", "fuchsia", "own"],
  ["aarch64-linux-android", "clang", "aarch64", "little", "aarch64", "android", "own"],
  ["aarch64-pc-windows-msvc", "msvc", "aarch64", "little", "msvcArm64", "windows", "microsoft"],
  ["aarch64-unknown-freebsd", "clang", "aarch64", "little", "aarch64", "freebsd", "own"],
  ["aarch64-unknown-hermit", "clang", "aarch64", "little", "aarch64", "hermit", "own"],
  ["aarch64-unknown-linux-gnu", "gcc", "aarch64", "little", "aarch64", "linux", "glibc"],
  ["aarch64-unknown-linux-musl", "gcc", "aarch64", "little", "aarch64", "linux", "musl"],
  ["aarch64-unknown-netbsd", "clang", "aarch64", "little", "aarch64", "netbsd", "own"],
  ["aarch64-unknown-none", "clang", "aarch64", "little", "aarch64", "none", null],
  ["aarch64-unknown-openbsd", "clang", "aarch64", "little", "aarch64", "openbsd", "own"],
  ["aarch64-unknown-redox", "clang", "aarch64", "little", "aarch64", "redox", "own"],
  ["arm64-apple-ios", "clang", "aarch64", "little", "lp64Clang", "ios", "own"],
  ["arm64-apple-ios-macabi", "clang", "aarch64", "little", "lp64Clang", "ios", "own", "catalyst"],
  ["arm64-apple-tvos", "clang", "aarch64", "little", "lp64Clang", "tvos", "own"],
  ["armebv7r-unknown-none-eabi", "clang", "arm", "big", "armBare", "none", null, "armv7-r"],
  ["armebv7r-unknown-none-eabihf", "clang", "arm", "big", "armBare", "none", null, "armv7-r", "hard-float"],
  ["arm-linux-androideabi", "clang", "arm", "little", "armAndroid", "android", "own"],
  ["arm-unknown-linux-gnueabi", "gcc", "arm", "little", "arm", "linux", "glibc", "armv6"],
  ["arm-unknown-linux-gnueabihf", "gcc", "arm", "little", "arm", "linux", "glibc", "armv6", "hard-float"],
  ["armv4t-unknown-linux-gnueabi", "gcc", "arm", "little", "arm", "linux", "glibc", "armv4t"],
  ["armv5te-unknown-linux-gnueabi", "gcc", "arm", "little", "arm", "linux", "glibc", "armv5te"],
  ["armv5te-unknown-linux-uclibcgnueabi", "gcc", "arm", "little", "arm", "linux", "uclibc", "armv5te"],
  ["armv6-unknown-freebsd-gnueabihf", "clang", "arm", "little", "armClang", "freebsd", "own", "hard-float"],
  ["armv6-unknown-netbsdelf-eabihf", "clang", "arm", "little", "armClang", "netbsd", "own", "hard-float"],
  ["armv7a-none-eabi", "clang", "arm", "little", "armBare", "none", null, "armv7-a"],
  ["armv7a-none-eabihf", "clang", "arm", "little", "armBare", "none", null, "armv7-a", "hard-float"],
  ["armv7-apple-ios", "clang", "arm", "little", "armApple", "ios", "own"],
  ["armv7-none-linux-android", "clang", "arm", "little", "armAndroid", "android", "own"],
  ["armv7r-unknown-none-eabi", "clang", "arm", "little", "armBare", "none", null, "armv7-r"],
  ["armv7r-unknown-none-eabihf", "clang", "arm", "little", "armBare", "none", null, "armv7-r", "hard-float"],
  ["armv7s-apple-ios", "clang", "arm", "little", "armApple", "ios", "own"],
  ["armv7-unknown-freebsd-gnueabihf", "clang", "arm", "little", "armClang", "freebsd", "own", "hard-float"],
  ["armv7-unknown-linux-gnueabi", "gcc", "arm", "little", "arm", "linux", "glibc", "armv7-a"],
  ["armv7-unknown-linux-gnueabihf", "gcc", "arm", "little", "arm", "linux", "glibc", "armv7-a", "hard-float"],
  ["armv7-unknown-netbsdelf-eabihf", "clang", "arm", "little", "armClang", "netbsd", "own", "hard-float"],
  ["avr-unknown-unknown", "gcc", "avr", "little", "avr", "none", null],
  ["hexagon-unknown-linux-musl", "clang", "hexagon", "little", "hexagon", "linux", "musl"],
  ["i386-apple-ios", "clang", "x86", "little", "i386Apple", "ios", "own"],
  ["i586-pc-windows-msvc", "msvc", "x86", "little", "msvcX86", "windows", "microsoft", "i586"],
  ["i586-unknown-linux-gnu", "gcc", "x86", "little", "i386", "linux", "glibc", "i586"],
  ["i586-unknown-linux-musl", "gcc", "x86", "little", "i386", "linux", "musl", "i586"],
  ["i686-apple-macosx", "clang", "x86", "little", "i386Apple", "macos", "own"],
  ["i686-linux-android", "clang", "x86", "little", "i386", "android", "own"],
  ["i686-pc-windows-gnu", "gcc", "x86", "little", "mingw32", "windows", "mingw-msvcrt"],
  ["i686-pc-windows-msvc", "msvc", "x86", "little", "msvcX86", "windows", "microsoft"],
  ["i686-unknown-freebsd", "clang", "x86", "little", "i386", "freebsd", "own"],
  ["i686-unknown-haiku", "clang", "x86", "little", "i386", "haiku", "own"],
  ["i686-unknown-linux-gnu", "gcc", "x86", "little", "i386", "linux", "glibc"],
  ["i686-unknown-linux-musl", "gcc", "x86", "little", "i386", "linux", "musl"],
  ["i686-unknown-netbsdelf", "clang", "x86", "little", "i386", "netbsd", "own"],
  ["i686-unknown-openbsd", "clang", "x86", "little", "i386", "openbsd", "own"],
  ["i686-unknown-windows", "msvc", "x86", "little", "msvcX86", "uefi", "microsoft"],
  ["mips64el-unknown-linux-gnuabi64", "gcc", "mips", "little", "lp64", "linux", "glibc"],
  ["mips64el-unknown-linux-musl", "gcc", "mips", "little", "lp64", "linux", "musl"],
  ["mips64-unknown-linux-gnuabi64", "gcc", "mips", "big", "lp64", "linux", "glibc"],
  ["mips64-unknown-linux-musl", "gcc", "mips", "big", "lp64", "linux", "musl"],
  ["mipsel-sony-psp", "clang", "mips", "little", "mipsOrSparc32", "psp", "own"],
  ["mipsel-unknown-linux-gnu", "gcc", "mips", "little", "mipsOrSparc32", "linux", "glibc"],
  ["mipsel-unknown-linux-musl", "gcc", "mips", "little", "mipsOrSparc32", "linux", "musl"],
  ["mipsel-unknown-linux-uclibc", "gcc", "mips", "little", "mipsOrSparc32", "linux", "uclibc"],
  ["mipsel-unknown-none", "clang", "mips", "little", "mipsOrSparc32", "none", null],
  ["mipsisa32r6el-unknown-linux-gnu", "gcc", "mips", "little", "mipsOrSparc32", "linux", "glibc", "mips-r6"],
  ["mipsisa32r6-unknown-linux-gnu", "gcc", "mips", "big", "mipsOrSparc32", "linux", "glibc", "mips-r6"],
  ["mipsisa64r6el-unknown-linux-gnuabi64", "gcc", "mips", "little", "lp64", "linux", "glibc", "mips-r6"],
  ["mipsisa64r6-unknown-linux-gnuabi64", "gcc", "mips", "big", "lp64", "linux", "glibc", "mips-r6"],
  ["mips-unknown-linux-gnu", "gcc", "mips", "big", "mipsOrSparc32", "linux", "glibc"],
  ["mips-unknown-linux-musl", "gcc", "mips", "big", "mipsOrSparc32", "linux", "musl"],
  ["mips-unknown-linux-uclibc", "gcc", "mips", "big", "mipsOrSparc32", "linux", "uclibc"],
  ["msp430-none-elf", "clang", "msp430", "little", "msp430", "none", null],
  ["powerpc64le-unknown-linux-gnu", "gcc", "powerpc64", "little", "lp64", "linux", "glibc"],
  ["powerpc64le-unknown-linux-musl", "gcc", "powerpc64", "little", "lp64", "linux", "musl"],
  ["powerpc64-unknown-freebsd", "clang", "powerpc64", "big", "lp64", "freebsd", "own"],
  ["powerpc64-unknown-linux-gnu", "gcc", "powerpc64", "big", "lp64", "linux", "glibc"],
  ["powerpc64-unknown-linux-musl", "gcc", "powerpc64", "big", "lp64", "linux", "musl"],
  ["powerpc-unknown-linux-gnu", "gcc", "powerpc", "big", "ilp32", "linux", "glibc"],
  ["powerpc-unknown-linux-gnuspe", "clang", "powerpc", "big", "ilp32", "linux", "glibc", "spe"],
  ["powerpc-unknown-linux-musl", "gcc", "powerpc", "big", "ilp32", "linux", "musl"],
  ["powerpc-unknown-netbsd", "clang", "powerpc", "big", "ilp32", "netbsd", "own"],
  ["riscv32", "clang", "riscv", "little", "ilp32", "none", null],
  ["riscv32-unknown-linux-gnu", "gcc", "riscv", "little", "ilp32", "linux", "glibc"],
  ["riscv64", "clang", "riscv", "little", "lp64", "none", null],
  ["riscv64-unknown-linux-gnu", "gcc", "riscv", "little", "lp64", "linux", "glibc"],
  ["s390x-unknown-linux-gnu", "gcc", "s390", "big", "s390x", "linux", "glibc"],
  ["sparc64-unknown-linux-gnu", "gcc", "sparc64", "big", "lp64", "linux", "glibc"],
  ["sparc64-unknown-netbsd", "clang", "sparc64", "big", "lp64", "netbsd", "own"],
  ["sparc64-unknown-openbsd", "clang", "sparc64", "big", "lp64", "openbsd", "own"],
  ["sparc-unknown-linux-gnu", "gcc", "sparc", "big", "mipsOrSparc32", "linux", "glibc"],
  ["sparcv9-sun-solaris", "clang", "sparc64", "big", "lp64", "solaris", "own"],
  ["thumbv4t-none-eabi", "clang", "arm", "little", "armBare", "none", null, "armv4t"],
  ["thumbv6m-none-eabi", "clang", "arm", "little", "armBare", "none", null, "armv6-m"],
  ["thumbv7a-pc-windows-msvc", "msvc", "arm", "little", "msvcArm", "windows", "microsoft"],
  ["thumbv7em-none-eabihf", "clang", "arm", "little", "armBare", "none", null, "armv7e-m", "hard-float"],
  ["thumbv7em-none-eabi", "clang", "arm", "little", "armBare", "none", null, "armv7e-m"],
  ["thumbv7m-none-eabi", "clang", "arm", "little", "armBare", "none", null, "armv7-m"],
  ["thumbv8m.base-none-eabi", "clang", "arm", "little", "armBare", "none", null, "armv8-m.base"],
  ["thumbv8m.main-none-eabihf", "clang", "arm", "little", "armBare", "none", null, "armv8-m.main", "hard-float"],
  ["thumbv8m.main-none-eabi", "clang", "arm", "little", "armBare", "none", null, "armv8-m.main"],
  ["wasm32-unknown-emscripten", "clang", "wasm", "little", "wasm32", "emscripten", "own"],
  ["wasm32-unknown-unknown", "clang", "wasm", "little", "wasm32", "none", null],
  ["wasm32-wasi", "clang", "wasm", "little", "wasm32", "wasi", "own"],
  ["x86_64-apple-ios-macabi", "clang", "x86_64", "little", "lp64Clang", "ios", "own", "catalyst"],
  ["x86_64-apple-ios", "clang", "x86_64", "little", "lp64Clang", "ios", "own"],
  ["x86_64-apple-macosx", "clang", "x86_64", "little", "lp64Clang", "macos", "own"],
  ["x86_64-apple-tvos", "clang", "x86_64", "little", "lp64Clang", "tvos", "own"],
  ["x86_64-elf", "clang", "x86_64", "little", "lp64", "none", null],
  ["x86_64-fuchsia", "clang", "x86_64", "little", "lp64", "fuchsia", "own"],
  ["x86_64-linux-android", "clang", "x86_64", "little", "lp64", "android", "own"],
  ["x86_64-pc-solaris", "clang", "x86_64", "little", "lp64", "solaris", "own"],
  ["x86_64-pc-windows-gnu", "gcc", "x86_64", "little", "mingw64", "windows", "mingw-msvcrt"],
  ["x86_64-pc-windows-msvc", "msvc", "x86_64", "little", "msvcX64", "windows", "microsoft"],
  ["x86_64-rumprun-netbsd", "clang", "x86_64", "little", "lp64", "netbsd", "own", "rumprun"],
  ["x86_64-unknown-dragonfly", "clang", "x86_64", "little", "lp64", "dragonfly", "own"],
  ["x86_64-unknown-freebsd", "clang", "x86_64", "little", "lp64", "freebsd", "own"],
  ["x86_64-unknown-haiku", "clang", "x86_64", "little", "lp64", "haiku", "own"],
  ["x86_64-unknown-hermit", "clang", "x86_64", "little", "lp64", "hermit", "own"],
  ["x86_64-unknown-l4re-uclibc", "clang", "x86_64", "little", "lp64", "l4re", "uclibc"],
  ["x86_64-unknown-linux-gnux32", "gcc", "x86_64", "little", "x32", "linux", "glibc"],
  ["x86_64-unknown-linux-gnu", "gcc", "x86_64", "little", "lp64", "linux", "glibc"],
  ["x86_64-unknown-linux-musl", "gcc", "x86_64", "little", "lp64", "linux", "musl"],
  ["x86_64-unknown-netbsd", "clang", "x86_64", "little", "lp64", "netbsd", "own"],
  ["x86_64-unknown-openbsd", "clang", "x86_64", "little", "lp64", "openbsd", "own"],
  ["x86_64-unknown-redox", "clang", "x86_64", "little", "lp64", "redox", "own"],
  ["x86_64-unknown-windows", "msvc", "x86_64", "little", "msvcX64", "uefi", "microsoft"],
];

/** The targets that a suite asks for through `extra_targets`. */
export const EXTRA_ROWS: readonly TargetRow[] = [
  ["aarch64_be-unknown-linux-gnu", "gcc", "aarch64", "big", "aarch64", "linux", "glibc"],
  ["aarch64-pc-windows-gnullvm", "clang", "aarch64", "little", "mingwArm64", "windows", "mingw-ucrt"],
  ["arm64-apple-ios-simulator", "clang", "aarch64", "little", "lp64Clang", "ios", "own", "simulator"],
  ["arm64-apple-tvos-simulator", "clang", "aarch64", "little", "lp64Clang", "tvos", "own", "simulator"],
  ["arm64-apple-watchos", "clang", "aarch64", "little", "lp64Clang", "watchos", "own"],
  ["arm64-apple-watchos-simulator", "clang", "aarch64", "little", "lp64Clang", "watchos", "own", "simulator"],
  ["arm64_32-apple-watchos", "clang", "aarch64", "little", "arm64Ilp32Apple", "watchos", "own"],
  ["bpfeb-unknown-none", "clang", "bpf", "big", "lp64Clang", "none", null],
  ["bpfel-unknown-none", "clang", "bpf", "little", "lp64Clang", "none", null],
  ["i686-pc-windows-gnullvm", "clang", "x86", "little", "mingw32", "windows", "mingw-ucrt"],
  ["loongarch64-unknown-linux-gnu", "clang", "loongarch", "little", "lp64Clang", "linux", "glibc"],
  ["m68k-unknown-linux-gnu", "gcc", "m68k", "big", "m68k", "linux", "glibc"],
  ["wasm64-unknown-unknown", "clang", "wasm", "little", "lp64Clang", "none", null],
  ["x86_64-apple-watchos-simulator", "clang", "x86_64", "little", "lp64Clang", "watchos", "own", "simulator"],
  ["x86_64-pc-windows-gnullvm", "clang", "x86_64", "little", "mingw64", "windows", "mingw-ucrt"],
  ["xtensa-esp32-elf", "gcc", "xtensa", "little", "xtensa", "none", null],
  ["xtensa-lx106-elf", "gcc", "xtensa", "little", "xtensa", "none", null, "lx106"],
];

/**
 * Rust's targets that have the layout rules of a row above, but another system or C library. A suite treats each as that
 * row (see rust-names.ts). A source needs the right headers, so there the target keeps its own name and these columns.
 */
export const LIBRARY_VARIANT_ROWS: readonly (readonly [name: string, system: System, cLibrary: CLibrary])[] = [
  ["aarch64-wrs-vxworks", "vxworks", "own"],
  ["arm-unknown-linux-musleabi", "linux", "musl"],
  ["arm-unknown-linux-musleabihf", "linux", "musl"],
  ["armv5te-unknown-linux-musleabi", "linux", "musl"],
  ["armv7-unknown-linux-musleabi", "linux", "musl"],
  ["armv7-unknown-linux-musleabihf", "linux", "musl"],
  ["armv7-wrs-vxworks-eabihf", "vxworks", "own"],
  ["i686-wrs-vxworks", "vxworks", "own"],
  ["powerpc64-wrs-vxworks", "vxworks", "own"],
  ["powerpc-wrs-vxworks", "vxworks", "own"],
  ["powerpc-wrs-vxworks-spe", "vxworks", "own"],
  ["thumbv7neon-unknown-linux-musleabihf", "linux", "musl"],
  ["x86_64-wrs-vxworks", "vxworks", "own"],
];
