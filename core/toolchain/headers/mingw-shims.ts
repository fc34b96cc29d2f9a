// MinGW-w64's headers are written for gcc, and offer more than Microsoft's. These small headers go in front of them, so
// that the user's code sees the macros and types that it would see under MSVC.

/** Lines that include the real header from a shim. `macros` are restored afterwards. */
function around(header: string, macros: Readonly<Record<string, string | null>>): string[] {
  const names = Object.keys(macros);
  return [
    ...names.flatMap((name) => [`#pragma push_macro("${name}")`, `#undef ${name}`]),
    ...names.flatMap((name) => (macros[name] === null ? [] : `#define ${name} ${macros[name]}`)),
    `#include_next <${header}>`,
    ...names.map((name) => `#pragma pop_macro("${name}")`),
  ];
}

function each(names: string, value: (name: string) => string | null): Record<string, string | null> {
  return Object.fromEntries(names.split(" ").map((name) => [name, value(name)]));
}

const renamed = (name: string): string => `__mingw_${name}`;

/** Without __GNUC__, _mingw.h defines `__attribute__` away. With it, it defines away MSVC's keywords, such as `__ptr32`. */
const MAIN_HEADER = [
  "#pragma once",
  ...Object.entries({ _M_IX86: "_X86_", _M_ARM: "_ARM_", _M_ARM64: "_ARM64_" }).flatMap(([compilers, mingws]) => [
    `#if defined ${compilers} && !defined ${mingws}`,
    `#define ${mingws} 1`,
    "#endif",
  ]),
  ...around("_mingw.h", {
    __GNUC__: "4",
    __GNUC_MINOR__: "2",
    ...each("__forceinline __ptr32 __ptr64 __unaligned __w64 __int8 __int16 __int32 __int64", () => null),
    ...each("_DLL __MINGW64_VERSION_MAJOR __MINGW64_VERSION_MINOR __MINGW32_MAJOR_VERSION", () => null),
  }),
  "typedef __PTRDIFF_TYPE__ _pid_t, __mingw_pid_t;",
];

/** Code for MSVC defines these POSIX types itself, each project in its own way. And MSVC's off_t always has 32 bits. */
const POSIX_EXTRAS = {
  ...each("pid_t mode_t useconds_t sigset_t off64_t clockid_t", renamed),
  ...each("_MODE_T_ _OFF64_T_DEFINED _FILE_OFFSET_BITS", () => null),
  // These guards keep out the definitions that a macro cannot rename.
  ...each("_SSIZE_T_DEFINED _PID_T_ _TIMEZONE_DEFINED", () => ""),
  ssize_t: "__PTRDIFF_TYPE__",
};
const WITH_POSIX_EXTRAS = `corecrt.h io.h process.h stdio.h strsafe.h time.h wchar.h sys/stat.h sys/types.h
  _mingw_off_t.h pthread_compat.h unistd.h pthread.h sched.h semaphore.h sys/time.h`.split(/\s+/);

const FAST_INTEGERS = [
  "#pragma once",
  ...around("stdint.h", each("int_fast16_t uint_fast16_t", renamed)),
  "typedef int int_fast16_t;",
  "typedef unsigned int uint_fast16_t;",
];

const SIZED_POINTERS = [
  "#pragma once",
  "#include_next <basetsd.h>",
  "#undef POINTER_64",
  "#define POINTER_64 __ptr64",
  "#ifdef _WIN64",
  "#undef POINTER_32",
  "#define POINTER_32 __ptr32",
  "#endif",
];

/** clang's <intrin.h> declares what MinGW's intrin-impl.h defines, and some functions that MinGW has as macros. */
const INTRINSICS = ["#pragma once", "#include <setjmp.h>", ...around("intrin.h", each("_setjmp _setjmpex", renamed))];

/** `__uuidof` is a keyword here, and needs the attribute that MinGW leaves out. */
const INTERFACES = [
  ...around("rpcndr.h", POSIX_EXTRAS),
  "#undef MIDL_INTERFACE",
  "#define MIDL_INTERFACE(id) struct __declspec(uuid(id))",
];

const UNICODE_CHARACTERS = [
  "#ifdef __cplusplus",
  "#include <wchar.h>",
  ...around("uchar.h", each("char16_t char32_t", renamed)),
  "#else",
  "#include_next <uchar.h>",
  "#endif",
];

/** The text of each shim, by its name. */
export const MINGW_SHIMS: Readonly<Record<string, string>> = Object.fromEntries(
  Object.entries({
    "_mingw.h": MAIN_HEADER,
    "stdint.h": FAST_INTEGERS,
    "basetsd.h": SIZED_POINTERS,
    "intrin.h": INTRINSICS,
    "psdk_inc/intrin-impl.h": ["#include <intrin.h>"],
    "rpcndr.h": INTERFACES,
    "uchar.h": UNICODE_CHARACTERS,
    // libc++ would take the C library for Microsoft's own.
    __config: ["#include_next <__config>", "#undef _LIBCPP_MSVCRT"],
    ...Object.fromEntries(WITH_POSIX_EXTRAS.map((header) => [header, around(header, POSIX_EXTRAS)])),
  }).map(([name, lines]) => [name, `${lines.join("\n")}\n`]),
);
