import { existsSync, readFileSync } from "node:fs";
import { execa } from "execa";
import { scratch, truelayout, writeFiles } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";
import { subjects } from "./load/sides.js";

async function repository(t) {
  const cwd = scratch(t, {
    ".gitignore": "config.h\n",
    "include/lib/api.h":
      '#include "config.h"\n#include "../../shared/id.h"\n#include <size.h>\nint open_it(id_t_ id, length size);',
    "include/lib/gone.h": "int gone(void);",
    "include/lib/config.h": "#define WIDE 1",
    "shared/id.h": "typedef int id_t_;",
    "third party/size.h": "typedef int length;",
  });
  const git = (...args) =>
    execa("git", ["-c", "user.name=Test", "-c", "user.email=test@example.org", ...args], { cwd });
  for (const args of [["init"], ["add", "."], ["commit", "-m", "First"], ["tag", "v1.0"]]) await git(...args);
  const abi = (args, folder = "") =>
    truelayout(["abi", ...args, "--", "-I", `${cwd}/third party`], { cwd: `${cwd}/${folder}` });
  return { cwd, git, abi };
}

testWith("git", "gcc")(
  "--since takes the old side from git, with all that it includes, and changes nothing",
  async (t) => {
    const { cwd, git, abi } = await repository(t);
    const same = await abi(["include", "--since", "v1.0"]);
    t.regex(same.stdout, /^old {2}v1\.0:include\nnew {2}include\n.*unchanged/s);
    t.regex(same.stderr, /^warning: git ignores include\/lib\/config\.h[^\n]*\n$/);
    writeFiles(cwd, { "shared/id.h": "typedef long long id_t_;", "third party/size.h": "typedef double length;" });
    await git("rm", "include/lib/gone.h");
    const state = async () => [
      (await git("--no-optional-locks", "status", "--porcelain")).stdout,
      readFileSync(`${cwd}/.git/index`),
    ];
    const before = await state();
    const result = JSON.parse((await abi(["include", "--since", "v1.0", "--format", "json"])).stdout);
    t.deepEqual(subjects(result), ["gone", "id_t_", "length"]);
    t.is(result.changes.find(({ subject }) => subject === "gone").location.file, "include/lib/gone.h");
    const one = JSON.parse((await abi(["api.h", "--since", "HEAD", "--format", "json"], "include/lib")).stdout);
    t.deepEqual(subjects(one), ["id_t_", "length"]);
    t.deepEqual(await state(), before);
  },
);

testWith("git")("--since refuses what is no revision, and never passes it as an option", async (t) => {
  const { cwd, abi } = await repository(t);
  for (const name of ["v9", "--output=made", "$(touch made)", "v1.0..HEAD"]) {
    const { exitCode, stderr } = await abi(["include", `--since=${name}`]);
    t.is(exitCode, 2);
    t.regex(stderr, /git knows no revision/);
  }
  t.false(existsSync(`${cwd}/made`));
  writeFiles(cwd, { "fresh/a.h": "int f(void);" });
  t.regex((await abi(["fresh", "--since", "v1.0"])).stderr, /fresh is not in the revision 'v1\.0'/);
  t.regex((await abi([scratch(t, { "a.h": "" }), "--since", "v1.0"])).stderr, /to be in a git repository/);
  t.regex((await abi(["include", "include", "--since", "v1.0"])).stderr, /It was given 2/);
});
