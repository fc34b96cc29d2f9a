// `truelayout abi` beside abidiff, on the debug libstdc++ against a copy of itself. Exits 1 unless it is quicker and smaller.
import { spawnSync } from "node:child_process";
import { copyFileSync } from "node:fs";
import { withFile } from "tmp-promise";
import { LIBSTDCXX } from "./binaries.js";
import { measureInTurns, TRUELAYOUT } from "./measure.js";

if (LIBSTDCXX.path === null || spawnSync("abidiff", ["--version"]).error) {
  console.log(`skipped: install ${LIBSTDCXX.package} and abigail-tools`);
} else {
  await withFile(async ({ path }) => {
    copyFileSync(LIBSTDCXX.path, path);
    const [ours, theirs] = measureInTurns(
      [[...TRUELAYOUT, "abi"], ["abidiff"]].map((command) => [...command, LIBSTDCXX.path, path]),
    );
    const figures = ({ seconds, peakMegabytes }) => `${seconds.toFixed(2)} s, ${peakMegabytes?.toFixed(0) ?? "?"} MB`;
    const [time, memory] = [ours.seconds / theirs.seconds, ours.peakMegabytes / theirs.peakMegabytes];
    console.log(
      `truelayout ${figures(ours)}; abidiff ${figures(theirs)}: ${time.toFixed(2)}x the time, ${memory.toFixed(2)}x the memory`,
    );
    if (time >= 1 || memory > 1) process.exitCode = 1;
  });
}
