// `truelayout calls` on vulkan_core.h, beside one compile of its probes. Exits 1 if it takes over 3 times as long.
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { withDir } from "tmp-promise";
import { loadInput } from "../dist/core/input/load.js";
import { findCompiler } from "../dist/core/toolchain/find-compiler.js";
import { locateCalls, signatureOf } from "../dist/features/calls/locate.js";
import { measureInTurns, TRUELAYOUT } from "./measure.js";

const HEADER = "/usr/include/vulkan/vulkan_core.h";
const MAX_RATIO = 3;

/** The text that `calls` gives the compiler, and the command that starts that compiler. */
async function probesFor(compiler) {
  const [source] = await loadInput(HEADER, { compiler, withFunctions: true });
  const lines = [`#include "${HEADER}"`];
  const dumpCode = (preamble, probes) => {
    // Each batch numbers its probes from zero.
    const prefix = `truelayout_batch_${lines.length}_`;
    lines.push(...preamble, ...probes.map((text) => text.replaceAll("truelayout_call_", prefix)));
    return source.dumpCode(preamble, probes);
  };
  await locateCalls(
    { ...source, dumpCode },
    source.layouts.api.functions.map((each) => signatureOf(each, source)),
  );
  return { text: `${lines.join("\n")}\n`, command: findCompiler(source.target, compiler).command };
}

if (!existsSync(HEADER)) console.log("skipped: install libvulkan-dev");
else {
  const { text, command } = await probesFor("gcc");
  const work = async ({ path }) => {
    writeFileSync(join(path, "probes.c"), text);
    const compile = [...command, "-O1", "-S", "-w", join(path, "probes.c"), "-o", join(path, "probes.s")];
    const [ours, theirs] = measureInTurns([[...TRUELAYOUT, "calls", HEADER], compile]);
    const figures = ({ seconds, cpuSeconds }) => `${seconds.toFixed(2)} s (${cpuSeconds?.toFixed(2) ?? "?"} s of CPU)`;
    const ratio = ours.seconds / theirs.seconds;
    console.log(`calls ${figures(ours)}; gcc -O1 -S on its probes ${figures(theirs)}: ${ratio.toFixed(2)}x the time`);
    if (ratio > MAX_RATIO) process.exitCode = 1;
  };
  await withDir(work, { unsafeCleanup: true });
}
