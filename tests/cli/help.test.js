import { delimiter, join } from "node:path";
import test from "ava";
import { execa } from "execa";
import { COMMANDS } from "../../dist/cli/command-table.js";
import { BIN, scratch, truelayout } from "../helpers/cli.js";
import { testWith } from "../helpers/needs.js";

test("the help lists each command once, under its job", async (t) => {
  const sections = (await truelayout(["--help"])).stdout.split("\n\n").slice(3);
  const listed = sections.flatMap((section) =>
    [...section.matchAll(/^ {2}(\w+)/gm)].map(([, name]) => [section.split("\n")[0], name]),
  );
  t.deepEqual(listed, [...Object.entries(COMMANDS).map(([name, { job }]) => [job, name]), ["Set up:", "help"]]);
  t.is(sections.length, 5);
  t.regex((await truelayout(["help", "emit"])).stdout, /\n\nExample:\n {2}truelayout emit api\.h /);
});

const HEADER = "struct job { char kind; long count; };\nint submit(struct job *job);\n";

testWith(
  "sh",
  "cc",
  "python3",
)("every example in the help runs", async (t) => {
  const cwd = scratch(t, {
    "bin/truelayout": `#!/bin/sh\nexec '${process.execPath}' '${BIN}' "$@"\n`,
    "api.h": HEADER,
    "old/api.h": HEADER,
    "api.c": '#include "api.h"\nint submit(struct job *job) { return job->kind; }\n',
    "api.py": 'from ctypes import *\nclass job(Structure):\n    _fields_ = [("kind", c_char), ("count", c_long)]\n',
  });
  const build = `mkdir build && cc -g -shared -fPIC api.c -o libapi.so &&
    echo '[{"directory": "${cwd}", "file": "api.c", "command": "cc -c api.c"}]' >build/compile_commands.json`;
  const options = { cwd, shell: true, env: { PATH: [join(cwd, "bin"), process.env.PATH].join(delimiter) } };
  await execa(build, options);
  for (const [name, { examples }] of Object.entries(COMMANDS)) {
    for (const words of examples) {
      t.true(`${words} `.startsWith(`${name} `));
      // The scripts for completion would go into the user's own folders, and doctor tries every compiler.
      const shortened = name === "doctor" ? "doctor --help" : words.replace(/ > .*/, "");
      const { exitCode, stderr } = await execa(`truelayout ${shortened}`, { ...options, reject: false });
      t.is(exitCode, 0, `${words}\n${stderr}`);
    }
  }
});
