// Holds `calls` to running programs. scripts/check-calls.js does the same with many more signatures.

import { join } from "node:path";
import { execa } from "execa";
import { ROOT, scratch } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";
import { differencesOn } from "./oracle/differences.js";
import { MACHINES, programsFor } from "./oracle/machines.js";
import { claimsOf, judge } from "./oracle/oracle.js";
import { randomSignatures, scalar } from "./oracle/signatures.js";

const COUNT = 25;
const IN_CI = ["x86_64", "ms_abi", "i686", "aarch64", "armel", "armhf", "riscv64", "powerpc64", "s390x", "mips"];

for (const [seed, name] of IN_CI.entries()) {
  const machine = MACHINES[name];
  for (const compiler of ["gcc", "clang"]) {
    testWith(...programsFor(machine))(
      `${name}, ${compiler}: each value is where a running program has it`,
      async (t) => {
        const job = {
          machine,
          compiler,
          signatures: randomSignatures({ ...machine, seed, count: COUNT }),
          folder: scratch(t),
        };
        const { values, wrong, unknown, miscompiled } = await judge({ ...job, claims: await claimsOf(job) });
        t.deepEqual({ wrong, unknown, miscompiled }, { wrong: [], unknown: [], miscompiled: [] });
        t.true(values > COUNT);
      },
    );
  }
}

for (const clang of ["clang-14", "clang-22"]) {
  const names = ["i686", "aarch64", "powerpc64"];
  testWith(clang, ...names.flatMap((name) => programsFor(MACHINES[name])))(
    `the MIR of ${clang} is followed too`,
    async (t) => {
      const args = [join(ROOT, "scripts/check-calls.js"), ...names, "--compiler", "clang", "--count", String(COUNT)];
      const { stdout, exitCode } = await execa(process.execPath, args, {
        env: { TRUELAYOUT_CLANG: clang },
        reject: false,
      });
      t.is(stdout.match(/ 0 wrong, 0 unknown/g)?.length, names.length, stdout);
      t.is(exitCode, 0);
    },
  );
}

testWith(...programsFor(MACHINES.x86_64))("the oracle refuses each kind of false claim", async (t) => {
  const long = scalar("long");
  const big = { name: "struct big", leaves: [0, 1, 2].map((at) => ({ path: `.v[${at}]`, name: "long" })) };
  const lies = [
    ({ parameters }) => Object.assign(parameters[0].pieces[0], { register: "rsi" }),
    ({ parameters }) => Object.assign(parameters[0].pieces[0], { sizeBits: 32 }),
    ({ parameters }) => Object.assign(parameters[1].pieces[0], { stackOffset: 16 }),
    ({ parameters }) => Object.assign(parameters[0], { byReference: true }),
    ({ result }) => Object.assign(result.pieces[0], { register: "rdx" }),
  ];
  const functions = lies.map((_, at) => ({ name: `f${at}`, parameters: [long, big], result: long, attributes: "" }));
  const signatures = { definitions: ["struct big { long v[3]; };"], functions };
  const job = { machine: MACHINES.x86_64, compiler: "gcc", signatures, folder: scratch(t) };
  const claims = await claimsOf(job);
  for (const [at, lie] of lies.entries()) lie(claims[at]);
  const { wrong } = await judge({ ...job, claims });
  t.deepEqual([...new Set(wrong.map((text) => /f\d/.exec(text)[0]))], ["f0", "f1", "f2", "f3", "f4"]);
});

testWith(...programsFor(MACHINES.i686))(
  "compare notes just the functions that gcc and clang cannot share",
  async (t) => {
    const found = await differencesOn(MACHINES.i686, scratch(t));
    const titles = (keeps) => found.filter(keeps).map(({ title }) => title);
    t.deepEqual(
      titles(({ notes }) => notes.length > 0),
      titles(({ fails }) => fails),
    );
    t.true(titles(({ fails }) => fails).includes("fastcall with a struct as the result"));
    t.false(titles(({ fails }) => fails).includes("struct of two ints"));
  },
);
