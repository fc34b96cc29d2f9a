// A case in C with `calls = true`. The calculators' answers are those of the System V psABI for x86-64.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { scratch, truelayout } from "../helpers/cli.js";

const TARGET = "x86_64-unknown-freebsd";
const HEADER = `struct pair { double d; char c; };
struct pair swap(struct pair p, long double wide, ...);
int count(void);
__attribute__((ms_abi)) int foreign(int n);
void complex(_Complex float z);
`;

const at = (offsetBits, sizeBits, place) => ({ offsetBits, sizeBits, ...place });
const value = (...pieces) => ({ byReference: false, pieces });
/** Whole eightbytes, though the second holds a single byte of data. */
const pair = (register) => value(at(0, 64, { register: "xmm0" }), at(64, 64, { register }));
const RIGHT = { name: "swap", parameters: [pair("rdi"), value(at(0, 128, { stackOffset: 8 }))], result: pair("rax") };

test("functions are recorded, asked about and judged", async (t) => {
  const cwd = scratch(t, {
    "config.toml": `include_targets = ["${TARGET}"]\n`,
    "testfiles/api/input.h": HEADER,
    "testfiles/api/config.toml": "calls = true\n",
    "calculator.cjs": `require("node:readline").createInterface({ input: process.stdin }).on("line", (line) => {
      if (JSON.parse(line).functions.length > 0) console.log(process.env.ANSWER);
    });`,
  });
  const generated = await truelayout(["generate"], { cwd });
  t.is(generated.exitCode, 0, generated.stderr);
  const { question, leftOut } = JSON.parse(
    readFileSync(join(cwd, `testfiles/api/output/${TARGET}.expected.json`), "utf8"),
  );
  t.deepEqual(question.functions, [
    { name: "count", parameters: [], result: "int" },
    { name: "swap", parameters: ["pair", "long double"], result: "pair", variadic: true },
  ]);
  t.deepEqual(Object.keys(leftOut).sort(), ["complex()", "foreign()"]);

  const builtIn = await truelayout(["test"], { cwd });
  t.regex(builtIn.stdout, /2 unsupported/);
  t.is(builtIn.exitCode, 0);

  const judge = (...functions) =>
    truelayout(["test", "--protocol", "json", "--calculator", `"${process.execPath}" calculator.cjs`], {
      cwd,
      env: { ANSWER: JSON.stringify({ types: {}, functions }) },
    });
  const right = await judge(RIGHT);
  t.regex(right.stdout, /1 agreed/);
  t.is(right.exitCode, 0);
  const wrong = [
    [{ result: pair("rdx") }, /swap\(\): result expected xmm0 \(bits 0-63\) and rax \(bits 64-71\), got .*rdx/],
    [{ result: value(at(0, 64, { register: "xmm0" })) }, /swap\(\): result expected/],
    [{ parameters: [pair("rdi"), value(at(0, 128, { stackOffset: 0 }))] }, /parameter 2 expected stack\+8/],
    [{ result: value(at(0, 64, { reg: "rax" })) }, /functions\.swap\.result\.pieces\[0\] has the unknown key 'reg'/],
  ];
  for (const [change, pattern] of wrong) {
    const { stdout, exitCode } = await judge({ ...RIGHT, ...change });
    t.regex(stdout, pattern);
    t.not(exitCode, 0);
  }
});
