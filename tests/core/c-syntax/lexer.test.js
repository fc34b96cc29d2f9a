import test from "ava";
import { execa } from "execa";
import { directivesIn, includesIn, macroOf, pragmasIn } from "../../../dist/core/c-syntax/directives.js";
import { codeTokens, tokenize, withoutComments } from "../../../dist/core/c-syntax/lexer.js";
import { testWith } from "../../helpers/needs.js";

const texts = (source) => codeTokens(source).map(({ text }) => text);

const AWKWARD = String.raw`char a[1'000]; char b[2'000]; double x = 0x1.8p-3 + 1e+5 + .5f;
const char *s = "a // b /* c", *r = R"x(a )" b)x", *u = u8"\"", c = '\'', q = '"'; wchar_t w = L'x';
// a comment that goes on \
int hidden;
/* a * / b **/ int a$b, größe; auto f = p->*m <=> g(...); x <<= 1; std::vector<::T> v;
`;

testWith("clang-22")("tokens start where clang's do", async (t) => {
  const args = ["-fsyntax-only", "-std=c++20", "-Xclang", "-dump-tokens", "-x", "c++", "-"];
  const { stderr } = await execa("clang-22", args, { input: AWKWARD });
  const starts = [...stderr.matchAll(/^(?!eof).*Loc=<<stdin>:(\d+):(\d+)>/gm)].map(
    ([, line, column]) => `${line}:${column}`,
  );
  // clang counts columns in bytes.
  const ours = codeTokens(Buffer.from(AWKWARD).toString("latin1")).map(({ line, column }) => `${line}:${column}`);
  t.true(starts.length > 60);
  t.deepEqual(ours, starts);
});

test("a digit separator starts no character literal", (t) => {
  t.deepEqual(texts("a[1'000]; char b[2'000]"), ["a", "[", "1'000", "]", ";", "char", "b", "[", "2'000", "]"]);
});

test("a lone quote costs only itself, and an open comment ends with the text", (t) => {
  t.deepEqual(texts("#error don't\nint a; ' int b;\n/* int c;"), ["int", "a", ";", "'", "int", "b", ";"]);
});

test("a directive is one token, across splices and comments", (t) => {
  const kinds = tokenize("  # define A \\\n 1 /* x\n y */ + 2\nint a # b").map(({ kind }) => kind);
  t.deepEqual(kinds, ["directive", "word", "word", "punctuator", "word"]);
});

test("removing comments keeps offsets, lines and strings", (t) => {
  t.is(withoutComments('a /* b\nc */ "/* d */" // e\nf'), 'a     \n     "/* d */"     \nf');
});

test("includes are found outside comments, whatever their names hold", (t) => {
  t.deepEqual(includesIn('#include <a//b.h>\n/*\n#include "no.h"\n*/\n # include_next "c\\d.h" // e\n#include NAME'), [
    { name: "a//b.h", isAngled: true },
    { name: "c\\d.h", isAngled: false },
  ]);
});

test("a macro takes arguments only if its parenthesis touches its name", (t) => {
  const macros = directivesIn("#define A(x) x\n#define B (x)").map(macroOf);
  t.like(macros, [
    { name: "A", isFunctionLike: true },
    { name: "B", isFunctionLike: false },
  ]);
});

test("pragmas are found in each of their three forms", (t) => {
  const found = pragmasIn('#pragma pack(1)\n_Pragma("pack(2)")\n#define P __pragma(pack(4))');
  t.deepEqual(
    found.map(({ text, line, isInMacro }) => [text, line, isInMacro]),
    [
      ["pack(1)", 1, false],
      ["pack(2)", 2, false],
      ["pack(4)", 3, true],
    ],
  );
});
