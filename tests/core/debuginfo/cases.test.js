import { readFileSync } from "node:fs";
import { build, figuresOf, ZIG } from "../../helpers/binaries.js";
import { testWith } from "../../helpers/needs.js";

const contents = (name) => readFileSync(new URL(`cases/${name}`, import.meta.url), "utf8");

for (const { file, build: command, artifact, sizeBits, offsetBits } of JSON.parse(contents("expected.json"))) {
  testWith(command.startsWith("gcc") ? "x86_64-linux-gnu-gcc" : ZIG)(file, async (t) => {
    const commands = command.replace(/(clang|lld-link)-22/g, "$1").replace(/\bgcc /g, "x86_64-linux-gnu-gcc ");
    const built = await build(t, { [file]: contents(file) }, ...commands.split("&&"));
    const subject = figuresOf((await built.read(artifact)).types.find(({ name }) => name === "Subject"));
    t.is(subject.sizeBits, sizeBits);
    t.deepEqual(
      Object.fromEntries(Object.entries(subject.members).map(([name, [offset]]) => [name, offset])),
      offsetBits,
    );
  });
}
