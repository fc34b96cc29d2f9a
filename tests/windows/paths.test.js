import test from "ava";
import { scratch, truelayout } from "../helpers/cli.js";

test("wildcards in inputs are expanded where no shell has done so", async (t) => {
  const names = {
    "my (1)/a.cly": "A",
    "my (1)/b.cly": "B",
    "my (1)/.c.cly": "C",
    "my [2]/d.cly": "D",
    "my [2]/ee.cly": "E",
  };
  const cwd = scratch(
    t,
    Object.fromEntries(Object.entries(names).map(([path, name]) => [path, `${name} = struct { a int }`])),
  );
  const inspect = (input) => truelayout(["inspect", input, "--format", "json"], { cwd });
  const typesOf = async (input) => JSON.parse((await inspect(input)).stdout).types.map(({ name }) => name);
  t.deepEqual(await typesOf("my (1)/*.cly"), ["A", "B"]);
  t.deepEqual(await typesOf(`${cwd}/my*/?.cly`), ["A", "B", "D"]);
  t.regex((await inspect("my*/*.h")).stderr, /my\*\/\*\.h/);
});
