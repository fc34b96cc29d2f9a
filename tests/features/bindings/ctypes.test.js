import { readdirSync } from "node:fs";
import { join } from "node:path";
import { ZIG } from "../../helpers/binaries.js";
import { ARM, checkFiles, LINUX, summaryOf, WINDOWS } from "../../helpers/bindings.js";
import { scratch, truelayout } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";

const test = testWith(ZIG, "python3");
const POINT = "struct point { int x, y; };\nstruct size { long w; };\n";
const GOOD = "from ctypes import *\nclass Point(Structure):\n    _fields_ = [('x', c_int), ('y', c_int)]\n";

test("a module sees each target's platform, and its declared types keep their widths", async (t) => {
  const files = {
    "api.h": `#include <stddef.h>
struct handle {
#ifdef _WIN32
  void *file;
#else
  int file;
#endif
  size_t length; char rest[64 - sizeof(long)]; wchar_t mark; };
struct stamp { long seconds; };`,
    "api.py": `import os, platform, struct, subprocess, sys
from ctypes import *
assert (sys.platform == "win32") == (os.name == "nt") == (platform.system() == "Windows")
assert (sys.maxsize > 2**32) == (struct.calcsize("P") == 8) == (platform.machine() != "armv7l")
if sys.platform == "win32":
    from ctypes.wintypes import HANDLE as File
else:
    File = c_int
class Handle(Structure):
    _fields_ = [("file", File), ("length", c_uint64 if sizeof(c_void_p) == 8 else c_uint32),
                ("rest", c_char * (64 - sizeof(c_long))), ("mark", c_wchar)]
class Stamp(Structure):
    _fields_ = [
        ("seconds", c_int64),
    ]`,
  };
  const result = await checkFiles(t, files, "api.py", { target: [LINUX, WINDOWS, ARM] });
  t.deepEqual(summaryOf(result), [`stamp seconds size on ${WINDOWS},${ARM}`]);
  t.like(result.mismatches[0], { rightType: "c_long", headerLocation: { line: 9 }, bindingLocation: { line: 14 } });
  t.deepEqual(result.notChecked, []);
});

test("functions are found however they are declared, and a missing restype is a mismatch", async (t) => {
  const files = {
    "api.h": `void db_version(int *major); char *db_name(void); void db_close(void *db); int db_count(void);
long long db_size(void); int db_log(const char *format, ...); int db_seek(void *db, long long to);
int db_each(int (*visit)(void *row, double weight)); void *db_late(void); int __stdcall db_wait(int seconds);
#define DB_PAGE 4096`,
    "api.py": `from ctypes import *
from ctypes.util import find_library
lib = cdll.LoadLibrary(find_library("absent"))
major = c_int()
lib.db_version.argtypes = [POINTER(c_int)]
lib.db_version(byref(major))
if major.value < 2:
    raise ImportError("too old")
DB_PAGE = lib.db_count()
lib.db_name.argtypes = []
lib.db_close.argtypes = [c_void_p]
lib.db_log.argtypes = [c_char_p, c_int]
lib.db_wait.argtypes = [c_int]
seek = CFUNCTYPE(c_int, c_void_p, c_int)(("db_seek", lib))
lib.db_each.argtypes = [CFUNCTYPE(c_int, c_void_p, c_float)]
def size():
    return lib.db_size()
def late():
    lib.db_late.restype = c_void_p
    return lib.db_late()`,
  };
  const result = await checkFiles(t, files, "api.py", { target: "i686-pc-windows-msvc" });
  t.deepEqual(summaryOf(result), [
    "db_each parameter visit(parameter 2) parameter",
    "db_name result missing-restype",
    "db_seek parameter to parameter",
    "db_size result missing-restype",
    "db_wait calling-convention",
  ]);
  t.deepEqual(
    result.notChecked.map(({ subject }) => subject),
    ["api.late()", "db_late"],
  );
});

test("a bad class or module costs only itself, and nothing is written beside the bindings", async (t) => {
  const folder = scratch(t, {
    "api.h": POINT,
    "pkg/__init__.py": "import sys\nfrom .broken import *\nif sys.platform == 'win32':\n    from .win import *\n",
    "pkg/broken.py": "import no_such_dependency\n",
    "pkg/unfinished.py": "def (\n",
    "pkg/win.py": GOOD.replace("('y', c_int)", "('y', c_double)"),
    "pkg/shapes.py": `from ctypes import *\nprint("noise")\nclass Size(Structure):\n    _fields_ = [('w', 'long')]\n${GOOD}`,
  });
  const { stdout, exitCode } = await truelayout(["bindings", "api.h", "pkg", "--format", "json"], { cwd: folder });
  const { notChecked, counts } = JSON.parse(stdout);
  const reasons = Object.fromEntries(notChecked.map(({ subject, reason }) => [subject, reason]));
  t.is(exitCode, 0);
  t.like(counts.types, { agree: 1, mismatch: 0, notChecked: 1 });
  t.regex(reasons["pkg.broken"], /broken.py:1 .*no_such_dependency.*PYTHONPATH/);
  t.regex(reasons["pkg.unfinished"], /SyntaxError/);
  t.regex(reasons.size, /shapes.py:3 with TypeError/);
  t.regex(reasons["pkg.win"], /other targets/);
  t.false(readdirSync(join(folder, "pkg")).includes("__pycache__"));
});

test("a module that does not import, one that hangs and a missing Python each exit with 2, and say why", async (t) => {
  const cwd = scratch(t, {
    "api.h": POINT,
    "a.py": `${GOOD}import absent_thing\n`,
    "b.py": "while True: pass\n",
    "c.py": GOOD,
  });
  const run = (args, options) => truelayout(["bindings", "api.h", ...args], { cwd, ...options });
  const results = await Promise.all([
    run(["a.py"]),
    run(["b.py", "--timeout", "5"]),
    run(["c.py"], { env: { PATH: cwd } }),
  ]);
  t.deepEqual(
    results.map(({ exitCode }) => exitCode),
    [2, 2, 2],
  );
  t.regex(results[0].stderr, /absent_thing.*Install it/);
  t.regex(results[1].stderr, /timed out.*--timeout/);
  t.regex(results[2].stderr, /python3 is needed.*Install Python/);
});

testWith(
  ZIG,
  "python3",
  "/usr/lib/python3/dist-packages/sdl2",
  "/usr/include/SDL2/SDL_audio.h",
)("PySDL2 0.9.9 gives SDL_AudioCVT 136 bytes for 128", async (t) => {
  const inputs = ["/usr/include/SDL2/SDL_audio.h", "/usr/lib/python3/dist-packages/sdl2/audio.py"];
  const { stdout, exitCode } = await truelayout(["bindings", ...inputs, "--type", "SDL_Audio*"]);
  t.is(exitCode, 1);
  t.notRegex(stdout, /Only in the bindings/);
  t.regex(stdout, /SDL_AudioCVT.len_ratio \[offset\]\n.*128 bytes in C, and 136 bytes/);
});
