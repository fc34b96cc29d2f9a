import { join } from "node:path";
import { inspect } from "../../dist/index.js";
import { ZIG } from "../helpers/binaries.js";
import { scratch, truelayout } from "../helpers/cli.js";
import { testWith } from "../helpers/needs.js";
import { EMBEDDED_HEADERS } from "../helpers/sources.js";

const withClang = testWith(ZIG, EMBEDDED_HEADERS);
const X64 = "x86_64-pc-windows-msvc";
const X86 = "i686-pc-windows-msvc";
const bytesOf = ({ types }) => types.map(({ name, sizeBits }) => `${name} ${sizeBits / 8}`);
const source = (text, language = "c") => ({ source: text, language });

withClang("the C library and <windows.h> serve every MSVC architecture", async (t) => {
  const text = `#define WIN32_LEAN_AND_MEAN
    #include <malloc.h>\n#include <string.h>\n#include <windows.h>\n#include <intrin.h>
    struct window { DWORD style; HANDLE owner; };`;
  const result = await inspect(source(text), {
    target: [X64, X86, "aarch64-pc-windows-msvc", "thumbv7a-pc-windows-msvc"],
  });
  t.deepEqual(bytesOf(result), ["window 16", "window 8", "window 16", "window 8"]);
  t.regex(result.inputs[0].producer, /stand-in for msvc.*with the embedded MinGW \(UCRT\) headers/);
  t.deepEqual(result.warnings, []);
});

// The sizes are those in Microsoft's pages on __ptr32, <stdint.h> and the standard types.
withClang("the user's code sees MSVC's macros, keywords and types, and not MinGW's", async (t) => {
  const text = `#include <stdint.h>\n#include <stdio.h>\n#include <time.h>\n#include <sys/types.h>\n#include <basetsd.h>
    #if defined __GNUC__ || defined __MINGW32__ || defined __MINGW64_VERSION_MAJOR || defined _DLL || defined _SSIZE_T_DEFINED
    #error this is not MSVC
    #endif
    typedef char ssize_t, pid_t, mode_t;
    struct timezone { char own; };
    struct posix { ssize_t a; pid_t b; mode_t c; };
    struct narrow { void *__ptr32 a; void *POINTER_32 b; };
    struct fast { int_fast16_t a; };
    struct offset { off_t a; };`;
  const result = await inspect(source(text), { target: X64, flags: ["-D_FILE_OFFSET_BITS=64"] });
  t.deepEqual(bytesOf(result).slice(0, 5), ["timezone 1", "posix 3", "narrow 8", "fast 4", "offset 4"]);
});

withClang("C++ that holds no type from std:: needs no library of Microsoft's", async (t) => {
  const text =
    "#include <string>\n#include <cmath>\n#include <uchar.h>\nstruct Label { int x, y; };\nstd::string text_of(Label);";
  const result = await inspect(source(text, "c++"), { target: X64 });
  t.deepEqual([bytesOf(result), result.warnings], [["Label 8"], []]);
  const message = /MSVC's C\+\+ standard library is not installed/;
  await t.throwsAsync(inspect(source("#include <xstring>", "c++"), { target: X64 }), { message });
});

withClang("an installed SDK is preferred, and the output names it", async (t) => {
  const kit = (folder, bytes) => ({
    [`${folder}/ucrt/corecrt.h`]: "",
    [`${folder}/um/windows.h`]: `#include <vcruntime.h>\n#include <corecrt.h>\ntypedef char HANDLE[${bytes}];`,
  });
  const cwd = scratch(t, {
    "a.h": "#include <windows.h>\nstruct S { HANDLE h; };",
    "xwin/crt/include/vcruntime.h": "",
    ...kit("xwin/sdk/include", 3),
    "wine/bin/x64/README": "",
    "wine/VC/Tools/MSVC/14.44.35207/include/vcruntime.h": "",
    ...kit("wine/kits/10/Include/10.0.9600.0", 1),
    ...kit("wine/kits/10/Include/10.0.26100.0", 5),
    "programs/Microsoft Visual Studio/2022/Community/VC/Tools/MSVC/14.44.35207/include/vcruntime.h": "",
    ...kit("programs/Windows Kits/10/Include/10.0.22621.0", 7),
  });
  const xwin = ["crt/include", "sdk/include/ucrt", "sdk/include/um"].map((folder) => join(cwd, "xwin", folder));
  const cases = [
    [{ INCLUDE: `${xwin.join(";")};`, TRUELAYOUT_MSVC: "wine" }, [], /installed Windows SDK headers.*size: 3,/s],
    [{ TRUELAYOUT_MSVC: "xwin" }, [], /installed Windows SDK headers.*size: 3,/s],
    [{ TRUELAYOUT_MSVC: "wine/bin", INCLUDE: cwd }, [], /installed Windows SDK 10.0.26100 headers.*size: 5,/s],
    [{ ProgramFiles: join(cwd, "programs") }, [], /installed Windows SDK 10.0.22621 headers.*size: 7,/s],
    [{}, ["/winsysroot", "wine"], /headers that the flags name.*size: 5,/s],
    [{}, xwin.map((folder) => `/imsvc${folder}`), /headers that the flags name.*size: 3,/s],
  ];
  for (const [env, flags, expected] of cases) {
    const { stdout, stderr } = await truelayout(["inspect", "a.h", "--target", X64, "--", ...flags], { cwd, env });
    t.regex(stdout, expected, stderr);
  }
});
