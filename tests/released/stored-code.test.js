// Both promises, for the code that the second release emitted and repacked. See v2/README.md.
import { execa } from "execa";
import { truelayout } from "../helpers/cli.js";
import { testWith } from "../helpers/needs.js";
import { compileWithTypes, releasedFiles } from "../helpers/released.js";
import { ARM64, EMBEDDED_HEADERS, HOST_HEADERS, I686, targetFlags, X64 } from "../helpers/sources.js";

/** The value in use-repack.c, as i686-linux-gnu-gcc 12.2 puts it into an object file. */
const READING = "07000000feffffff0500000001ed6162630001000200fdff04000000000000000000e03f0000000000010000";

const emit = (lang, file) => ["emit", "sensor.h", `--lang=${lang}`, ...targetFlags(I686, ARM64), "-o", file];
const repack = (lang, file) => ["repack", "sensor.h", `--lang=${lang}`, `--from=${I686}`, "-o", file];
const REPACK_C = [...repack("c", "sensor-repack.h"), `--to=${X64}`];
const REPACK_TS = repack("ts", "sensor-repack.ts");
const REPACK_PYTHON = repack("python", "sensor_repack.py");

for (const args of [
  emit("c", "sensor-layout.c"),
  emit("rust", "sensor-layout.rs"),
  REPACK_C,
  REPACK_TS,
  REPACK_PYTHON,
]) {
  testWith(EMBEDDED_HEADERS)(`the stored output of ${args[0]} ${args[2]} passes --check`, async (t) => {
    const { exitCode, stdout } = await truelayout([...args, "--check"], { cwd: releasedFiles(t, "v2") });
    t.is(exitCode, 0, stdout);
  });
}

async function repackedAgain(t, args) {
  const cwd = releasedFiles(t, "v2");
  t.is((await truelayout(args, { cwd })).exitCode, 0);
  return cwd;
}

testWith(
  HOST_HEADERS,
  EMBEDDED_HEADERS,
  "gcc",
)("a C program works with code that is repacked again", async (t) => {
  const cwd = await repackedAgain(t, REPACK_C);
  await execa("gcc", ["use-repack.c", "-o", "use"], { cwd });
  t.is((await execa("./use", { cwd })).stdout, `${READING} -2 -3 abc\n1 reading.value`);
});

testWith(EMBEDDED_HEADERS, "python3")("a Python program works with code that is repacked again", async (t) => {
  const cwd = await repackedAgain(t, REPACK_PYTHON);
  t.is((await execa("python3", ["use-repack.py", READING], { cwd })).stdout, "ok");
});

testWith(EMBEDDED_HEADERS)("a TypeScript program works with code that is repacked again", async (t) => {
  const cwd = await repackedAgain(t, REPACK_TS);
  await compileWithTypes(cwd, "use-repack.ts");
  t.is((await execa(process.execPath, ["use-repack.js", READING], { cwd })).stdout, "ok");
});
