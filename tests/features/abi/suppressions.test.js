// Each property of libabigail's suppression files is given to abidiff and to abi, with a value that fits the change and one
// that does not. The two must agree on whether a break is left.

import { writeFileSync } from "node:fs";
import { execa } from "execa";
import { abi } from "../../../dist/index.js";
import { testWith } from "../../helpers/needs.js";
import { sides, subjects } from "./load/sides.js";

const CHANGES = {
  retyped: "int draw(«int|double» size) { return 0; }",
  removed: "«int draw(int size) { return 0; }|»",
  variable: "«int|long long» level;",
  variableRemoved: "«int level;|»",
  struct: '#include "api.h"\nint draw(struct point *p) { return p->x; }',
  shared: '#include "api.h"\nint draw(struct point *p) { return p->x; } int move(struct point *p) { return p->y; }',
  nested: '#include "api.h"\nstruct shape { struct point *at; }; int draw(struct shape *s) { return s->at->x; }',
  union: "union value { int i; «|double d;» }; int draw(union value v) { return v.i; }",
  typedef: "typedef «int|double» length; int draw(length l) { return 0; }",
  enum: "enum mode { FAST, «|SAFE,» STEADY, SLOW = 9 }; int draw(enum mode m) { return m; }",
  enumMoved: "enum mode { FAST = «1|2», SLOW = «3|4» }; int draw(enum mode m) { return m; }",
  inserted: "struct point { long x; «|long w;» long y; long z; }; long draw(struct point p) { return p.x; }",
  twice: "struct point { long x; «|long w;» long y; «|long v;» long z; }; long draw(struct point p) { return p.x; }",
  appended: "struct point { long x; long y; «|long z;» }; long draw(struct point p) { return p.x; }",
  replaced:
    "struct point { long x; «long y; long z;|long z; long w; long v;» }; long draw(struct point p) { return p.x; }",
};

/** For each change: a section's kind, and its properties where `«a|b»` fits the change with `a` and not with `b`. */
const SECTIONS = {
  retyped: [
    ["function", "name = «draw|dra»"],
    ["function", "name_regexp = «^dr[[:alpha:]]+$|^ra»"],
    ["function", "name_not_regexp = «^move|^draw»"],
    ["function", "symbol_name = «draw|keep»"],
    ["function", "symbol_name_regexp = «^d.*w$|^k»"],
    ["function", "symbol_name_not_regexp = «^k|^d»"],
    ["function", "symbol_version = «EXPERIMENTAL|V1»"],
    ["function", "symbol_version_regexp = «^EXP|^V»"],
    ["function", "name = draw\nsoname_regexp = «libcase\\\\.so|libother»"],
    ["function", "name = draw\nsoname_not_regexp = «libother|libcase»"],
    ["function", "name = draw\nfile_name_regexp = «lib\\\\.so|other»"],
    ["function", "name = draw\nfile_name_not_regexp = «other|lib\\\\.so»"],
    ["function", "name = draw\nchange_kind = «function-subtype-change|deleted-function»"],
    ["function", "label = planned ; a comment\n# another\nname = «draw|keep»\nchange_kind = all"],
    ["function", "name = «draw|keep»\ndrop = yes"],
    ["«function|variable»", "name = draw"],
    ["file", "soname_regexp = «libcase|libother»"],
    ["file", "soname_not_regexp = «libother|libcase»"],
    ["file", "file_name_regexp = «lib\\\\.so|other»"],
    ["file", "file_name_not_regexp = «other|lib\\\\.so»"],
  ],
  removed: [
    ["function", "name = draw\nchange_kind = «deleted-function|added-function»"],
    ["function", "symbol_version = «EXPERIMENTAL|V1»"],
  ],
  variable: [
    ["variable", "name = «level|other»"],
    ["variable", "name_regexp = «^lev|^x»"],
    ["variable", "name_not_regexp = «^x|^lev»"],
    ["variable", "symbol_name = «level|other»"],
    ["variable", "symbol_name_regexp = «^lev|^x»"],
    ["variable", "symbol_name_not_regexp = «^x|^lev»"],
    ["variable", "symbol_version = «EXPERIMENTAL|V1»"],
    ["variable", "symbol_version_regexp = «^EXP|^V»"],
    ["variable", "name = level\nchange_kind = «variable-subtype-change|deleted-variable»"],
  ],
  variableRemoved: [["variable", "name = level\nchange_kind = «deleted-variable|added-variable»"]],
  struct: [
    ["type", "name = «point|poin»"],
    ["type", "name_regexp = «^po|^x»"],
    ["type", "type_kind = struct\nname_not_regexp = «^x|^po»"],
    ["type", "name = point\ntype_kind = «struct|union»"],
    ["type", "name = point\ntype_kind = «class|enum»"],
    ["type", "name = point\nsoname_regexp = «libcase|libother»"],
    ["type", "name = point\nsource_location_not_in = «public.h, other.h|public.h, api.h»"],
    ["type", "name = point\nsource_location_not_regexp = «public|api\\\\.h»"],
    ["function", "name = «draw|keep»"],
  ],
  shared: [["function", "name_regexp = «^(draw)?(move)?$|^draw$»"]],
  nested: [
    ["type", "name = «point|other»"],
    ["type", "name = «shape|other»"],
  ],
  union: [["type", "name = value\ntype_kind = «union|struct»"]],
  typedef: [["type", "name = length\ntype_kind = «typedef|struct»"]],
  enum: [["type", "type_kind = enum\nname = mode\nchanged_enumerators = «STEADY|SLOW»"]],
  enumMoved: [["type", "type_kind = enum\nchanged_enumerators = «FAST, SLOW|FAST»"]],
  inserted: [
    ["type", "name = point\nhas_data_member_inserted_at = «offset_of(y)|end»"],
    ["type", "name = point\nhas_data_member_inserted_at = «64|128»"],
    [
      "type",
      "name = point\nhas_data_member_inserted_between = «{offset_after(x), offset_of(y)}|{offset_after(y), end}»",
    ],
    ["type", "name = point\nhas_data_member_inserted_between = «{8, 64}|{8, 63}»"],
  ],
  twice: [
    ["type", "name = point\nhas_data_member_inserted_between = «{64, end}|{64, 64}»"],
    ["type", "name = point\nhas_data_members_inserted_between = «{{8, 64},\n {128, 192}}|{{8, 64}, {256, 320}}»"],
  ],
  appended: [["type", "name = point\nhas_data_member_inserted_«at = end|between = {0, 64}»"]],
  replaced: [["type", "name = point«|\nhas_data_member_inserted_between = {0, end}»"]],
};

function library(t, change) {
  const files = {
    "api.h": "struct point { «int|long» x, y; };",
    "a.c": `${CHANGES[change]}\nint keep(void) { return 0; } int stays(void) { return 0; }`,
    "a.map": "V1 { global: keep; }; EXPERIMENTAL { global: *; };",
  };
  const flags = "-g -shared -fPIC -Wl,-soname,libcase.so.1 -Wl,--version-script=SIDE/a.map";
  return sides(t, files, `gcc ${flags} SIDE/a.c -o SIDE/lib.so`, "abidw SIDE/lib.so --out-file SIDE/lib.so.abi");
}

for (const [change, sections] of Object.entries(SECTIONS)) {
  testWith(
    "gcc",
    "abidiff",
    "abidw",
  )(`abidiff and abi accept the same for the change '${change}'`, async (t) => {
    const { both, check, path } = await library(t, change);
    for (const [kind, properties] of sections) {
      for (const index of [0, 1]) {
        const text = `[suppress_${kind}]\n${properties}\n`.replace(/«(.*?)\|(.*?)»/gs, (_, ...values) => values[index]);
        writeFileSync(path("a.abignore"), text);
        // abidiff 2.2 takes a file's SONAME into account only in XML.
        const args = [
          "--no-default-suppression",
          "--suppressions",
          path("a.abignore"),
          ...both(kind === "file" ? "lib.so.abi" : "lib.so"),
        ];
        const theirs = await execa("abidiff", args, { reject: false });
        const { verdict, warnings } = await check("lib.so", { allow: path("a.abignore") });
        const accepted = index === 0;
        t.deepEqual(
          { abidiff: theirs.exitCode === 0, abi: verdict !== "breaking", warnings },
          { abidiff: accepted, abi: accepted, warnings: [] },
          text,
        );
      }
    }
  });
}

testWith("gcc", "abidw")(
  "a section with a property that is not known is not applied, and gets a warning",
  async (t) => {
    const { check, path } = await library(t, "struct");
    const allow = path("a.abignore");
    for (const section of [
      "[suppress_type]\nname = point\naccessed_through = pointer",
      "[suppress_type]\nlabel = all",
      "[allow_type]\nname = x",
    ]) {
      writeFileSync(allow, `; A comment.\n${section}\n`);
      const { verdict, warnings } = await check("lib.so", { allow });
      t.like({ verdict, warnings }, { verdict: "breaking", warnings: [{ code: "unapplied-suppression" }] });
      t.regex(warnings[0].message, /a\.abignore:2: /);
    }
    writeFileSync(allow, "[suppress_type]\nname_regexp = (\n");
    await t.throwsAsync(check("lib.so", { allow }), { code: "invalid-config" });
    writeFileSync(allow, "[suppress_type]\nname = point\nlabel = internal\n");
    const { changes } = await check("lib.so", { allow });
    t.deepEqual([...new Set(changes.map(({ allowed }) => allowed))], ["internal"]);
  },
);

testWith("gcc")("an entry for a symbol version accepts what only that version's symbols lead to", async (t) => {
  const { both, path, headers } = await sides(
    t,
    {
      "include/a.h": `struct trial { «int|double» a; }; struct shared { «int|double» b; };
        int attempt(struct trial *, struct shared *); int stable(struct shared *); «int dropped(void);|»`,
      "a.c": `#include "include/a.h"
        int attempt(struct trial *t, struct shared *s) { return 0; } int stable(struct shared *s) { return 0; }
        «int dropped(void) { return 0; }|»`,
      "a.map": "V1 { global: stable; }; EXPERIMENTAL { global: *; };",
    },
    "gcc -g -shared -fPIC -Wl,--version-script=SIDE/a.map SIDE/a.c -o SIDE/lib.so",
  );
  writeFileSync(path("allow.toml"), '[[allow]]\nversion = "EXPERIMENTAL"\nreason = "not stable yet"\n');
  for (const options of [{}, headers]) {
    const result = await abi(both("lib.so"), { ...options, allow: path("allow.toml") });
    t.deepEqual([...new Set(subjects(result).map((name) => name.split(".")[0]))], ["shared"]);
    t.true(subjects(result, ({ allowed }) => allowed).includes("dropped"));
    t.deepEqual(result.warnings, []);
  }
});
