// Real headers from Debian's -dev packages, in groups that compile together. `within` holds the group's own files.

const INCLUDE = "/usr/include";
const MULTIARCH = `${INCLUDE}/x86_64-linux-gnu`;
const QT = `${MULTIARCH}/qt5`;
const LLVM = "/usr/lib/llvm-14/include";

function group(name, language, headers, within, flags = []) {
  const names = headers.split(/\s+/);
  return { name, language, headers: names, within, flags, text: names.map((each) => `#include <${each}>\n`).join("") };
}

const GLIBC = `aio argp arpa/inet complex ctype dirent dlfcn elf err fcntl fenv fnmatch ftw getopt glob grp iconv ifaddrs
inttypes langinfo link locale malloc math mntent mqueue net/if netdb netinet/in netinet/ip netinet/tcp netinet/udp obstack
poll pthread pwd regex resolv sched search semaphore setjmp signal spawn stdio stdlib string sys/epoll sys/mman sys/resource
sys/ioctl sys/sem sys/shm sys/socket sys/stat sys/statvfs sys/sysinfo sys/time sys/times sys/uio sys/un sys/utsname
sys/wait syslog termios threads time unistd utmp wchar wctype wordexp`;
const QT_CORE = `qstring qbytearray qobject qvariant qdatetime qurl qjsonvalue qjsonobject qdatastream qtextstream qlocale
qregularexpression qfile qdir qthread qrect qcborvalue qabstractitemmodel quuid qversionnumber`;
const LLVM_SUPPORT = `ADT/StringRef ADT/APInt ADT/APFloat ADT/Twine ADT/Triple ADT/SmallVector ADT/FoldingSet Support/raw_ostream
Support/Error Support/FileSystem Support/CommandLine Support/JSON Support/Alignment Support/MemoryBuffer`;
const ICU =
  "unistr locid calendar datefmt numfmt numberformatter regex coll brkiter uniset measunit timezone normalizer2 msgfmt";
const BOOST =
  "filesystem system/error_code chrono/chrono uuid/uuid program_options/options_description rational timer/timer";

const withEnding = (names, prefix, ending) => names.replace(/\S+/g, `${prefix}$&${ending}`);

export const HEADER_GROUPS = [
  group("glibc", "c", withEnding(GLIBC, "", ".h"), [INCLUDE], ["-D_GNU_SOURCE", "-D_FILE_OFFSET_BITS=64"]),
  group("small-libraries", "c", "zlib.h sqlite3.h uv.h lua5.4/lua.h lua5.4/lauxlib.h curl/curl.h", [INCLUDE]),
  group("vulkan", "c", "vulkan/vulkan.h", [`${INCLUDE}/vulkan`]),
  group("x11", "c", "X11/Xlib.h X11/Xutil.h X11/Xresource.h X11/XKBlib.h X11/Xcms.h", [`${INCLUDE}/X11`]),
  group(
    "freetype",
    "c",
    withEnding("freetype ftglyph ftoutln ftcache ftmm ftstroke ftcolor ftbitmap tttables", "freetype/", ".h"),
    [`${INCLUDE}/freetype2`],
    [`-I${INCLUDE}/freetype2`],
  ),
  group(
    "glib",
    "c",
    "glib.h glib-object.h",
    [`${INCLUDE}/glib-2.0`],
    [`-I${INCLUDE}/glib-2.0`, "-I/usr/lib/x86_64-linux-gnu/glib-2.0/include"],
  ),
  group("icu", "c++", withEnding(ICU, "unicode/", ".h"), [`${INCLUDE}/unicode`], ["-std=c++17"]),
  group("qt-string", "c++", "QtCore/qstring.h", [QT], [`-I${QT}`, "-fPIC", "-std=c++17"]),
  group("qt-core", "c++", withEnding(QT_CORE, "QtCore/", ".h"), [QT], [`-I${QT}`, "-fPIC", "-std=c++17"]),
  group("llvm", "c++", withEnding(LLVM_SUPPORT, "llvm/", ".h"), [LLVM], [`-I${LLVM}`, "-std=c++17"]),
  group("boost", "c++", withEnding(BOOST, "boost/", ".hpp"), [`${INCLUDE}/boost`], ["-std=c++17"]),
];
