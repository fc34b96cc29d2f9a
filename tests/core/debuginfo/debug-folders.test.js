import { join } from "node:path";
import { execa } from "execa";
import { abi, inspect } from "../../../dist/index.js";
import { scratch } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";

testWith("gcc", "objcopy")(
  "a debug folder that does not exist is an error only when debug info is not found",
  async (t) => {
    const cwd = scratch(t, { "a.c": "struct a { int b; }; int f(struct a *a) { return a->b; }", "debug/keep": "" });
    const build = `gcc -g -shared -fPIC a.c -o whole.so && objcopy --only-keep-debug whole.so debug/a.debug &&
    objcopy -g --add-gnu-debuglink=debug/a.debug whole.so linked.so && objcopy -g whole.so bare.so`;
    await execa(build, { cwd, shell: true });
    const [whole, linked, bare, debug, typo] = ["whole.so", "linked.so", "bare.so", "debug", "debgu"].map((name) =>
      join(cwd, name),
    );
    const refusal = { code: "no-debug-info", message: /debgu, but there is no such folder/ };
    for (const file of [linked, bare]) {
      await t.throwsAsync(abi(whole, file, { debugDir: typo }), refusal);
      await t.throwsAsync(inspect(file, { debugDir: typo }), refusal);
    }
    t.deepEqual((await abi(whole, linked, { debugDir: [typo, debug] })).warnings, []);
    t.true((await abi(whole, bare, { debugDir: debug })).warnings.some(({ code }) => code === "no-debug-info"));
  },
);
