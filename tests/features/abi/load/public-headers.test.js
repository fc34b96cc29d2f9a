import { readFileSync } from "node:fs";
import { abi } from "../../../../dist/index.js";
import { testWith } from "../../../helpers/needs.js";
import { sides, subjects, unchecked } from "./sides.js";

const link = (source, flags = "-g") =>
  `${source.endsWith(".c") ? "gcc" : "g++"} ${flags} -shared -fPIC SIDE/${source} -o SIDE/lib.so`;

testWith("g++")("a library with its headers reports what either reports alone, and each change once", async (t) => {
  const { check, headers, both, path } = await sides(
    t,
    {
      "include/a.h": `struct limits { «int|long» most; }; struct option { «int a, b|int b, a»; struct limits limits; };
        struct built { int a;\n#ifdef BUILDING\n«int|float» b;\n#endif\n};
        #ifdef BUILDING\nstruct hidden { «int|float» c; };\n#endif
        struct hidden; int set(const void *option, struct limits *limits); int use(struct built *b, struct hidden *h);
        #define MODE «1|2»`,
      "a.c": `#define BUILDING\n#include "include/a.h"
        int set(const void *option, struct limits *limits) { return 0; }
        int use(struct built *b, struct hidden *h) { return 0; }
        «int leaked(void) { return 0; }|»`,
    },
    link("a.c"),
  );
  const all = ({ breaking, review }) => breaking || review;
  const together = await check("lib.so", headers);
  const alone = [...subjects(await check("lib.so"), all), ...subjects(await check("include"), all)];
  t.deepEqual([...new Set(subjects(together, all))], [...new Set(alone)].sort());
  for (const name of ["MODE", "built.b", "hidden.c", "leaked", "option.a"]) t.true(alone.includes(name), name);
  const told = together.changes.map(({ kind, subject }) => `${kind} ${subject}`);
  t.deepEqual(told, [...new Set(told)]);
  await abi(both("lib.so")[0], { oldHeaders: headers.oldHeaders, save: path("old.json") });
  const fromSaved = await abi(path("old.json"), both("lib.so")[1], { newHeaders: headers.newHeaders });
  t.deepEqual(subjects(fromSaved, all), subjects(together, all));
});

testWith("g++")("a private header may have the name of a public one", async (t) => {
  const { check, headers } = await sides(
    t,
    {
      "include/stream.h": "typedef struct stream stream;\nstream *stream_open(void);",
      "internal/stream.h": "struct stream { «|long position;» int fd; };",
      "a.c": '#include "include/stream.h"\n#include "internal/stream.h"\nstream *stream_open(void) { return 0; }',
    },
    link("a.c"),
  );
  t.like(await check("lib.so", headers), { verdict: "unchanged" });
});

testWith("g++")("headers describe each symbol of a stripped library's constructors, and say so once", async (t) => {
  const { check, headers } = await sides(
    t,
    {
      "include/a.hpp": "struct Timer { Timer(int); virtual ~Timer(); int period; };",
      "a.cpp": '#include "include/a.hpp"\nTimer::Timer(int) {}\nTimer::~Timer() {}',
    },
    link("a.cpp", "-s"),
  );
  const result = await check("lib.so", headers);
  t.deepEqual(unchecked(result), []);
  for (const { warnings } of [result, await check("lib.so")]) {
    t.deepEqual(
      warnings.map(({ code }) => code),
      ["no-debug-info", "no-debug-info"],
    );
  }
});

testWith("g++")("a .h file is read as C++ when the library exports its functions under C++ names", async (t) => {
  const { check, headers } = await sides(
    t,
    {
      "include/a.h": "«int|double» ratio(int);",
      "a.cpp": '#include "include/a.h"\n«int|double» ratio(int) { return 0; }\nextern "C" void entry() {}',
    },
    link("a.cpp", "-s"),
  );
  t.deepEqual(subjects(await check("lib.so", headers)), ["ratio(int)"]);
});

testWith("g++")("a symbol is undeclared only if no header could declare it", async (t) => {
  const { both, headers, path } = await sides(
    t,
    {
      "include/a.hpp": `// leaked is not for you.
        #ifdef EXTRA\nextern "C" void optional();\n#endif
        namespace lib { struct Shape { virtual void draw(); }; template <class T> T twice(T); }`,
      "include/broken.hpp":
        '#include <absent.h>\n#define WIDE(name) name ## WIDTH\nextern "C" void in_broken(), WIDE(pasted_)();',
      "a.cpp": `#include "include/a.hpp"
        extern "C" { void leaked() {} void optional() {} void in_broken() {} void pasted_16() {} }
        namespace lib { void Shape::draw() {} template <class T> T twice(T t) { return t; } template int twice(int);
          struct Secret { void draw(); }; void Secret::draw() {} void helper() {} }`,
    },
    link("a.cpp", "-s"),
  );
  await abi(both("lib.so")[0], { oldHeaders: headers.oldHeaders, save: path("old.json") });
  const { symbols } = JSON.parse(readFileSync(path("old.json"), "utf8"));
  t.deepEqual(
    symbols.filter(({ undeclared }) => undeclared).map(({ name, displayName = name }) => displayName),
    ["lib::Secret::draw()", "lib::helper()", "leaked"],
  );
});

testWith("g++")("an end marker and an undeclared table may grow together, as libjpeg's do", async (t) => {
  const { check, headers } = await sides(
    t,
    {
      "include/a.h": `enum code { JMSG_NONE, «|JERR_NEW,» JMSG_LASTMSGCODE }; enum code last_code(void);
        enum error { LZ_OK, LZ_ERROR_generic, «|LZ_ERROR_new,» LZ_ERROR_maxCode, _LZ_dummy_for_c89 };`,
      "a.c": '#include "include/a.h"\nconst char *table[JMSG_LASTMSGCODE]; enum code last_code(void) { return 0; }',
    },
    link("a.c", "-s"),
  );
  const result = await check("lib.so", headers);
  t.deepEqual([subjects(result), subjects(result, ({ review }) => review)], [[], ["table"]]);
});
