// `truelayout inspect` beside `pahole -j2 -F dwarf`, each printing every type, and then beside `pahole -F btf`.
// Exits 1 if the kernel's ratios fall short.
//
//   node bench/inspect.js [--runs N]

import { parseArgs } from "node:util";
import { KERNEL, LIBSTDCXX, PYTHON } from "./binaries.js";
import { withRawBtf } from "./kernel.js";
import { measure, measureInTurns, TRUELAYOUT } from "./measure.js";

const LEAST_SPEED_RATIO = 3;
const LEAST_MEMORY_RATIO = 4;

const { runs } = parseArgs({ options: { runs: { type: "string", default: "3" } }, strict: false }).values;
const figures = ({ seconds, peakMegabytes }) => `${seconds.toFixed(2)} s, ${peakMegabytes?.toFixed(0) ?? "?"} MB`;

function hasPahole() {
  try {
    return Boolean(measure(["pahole", "--version"]));
  } catch {
    console.log("pahole is not installed (Debian: pahole), so there is nothing to compare with.");
    return false;
  }
}

const compared = hasPahole();
for (const binary of [KERNEL, PYTHON, LIBSTDCXX]) {
  if (binary.path === null) {
    console.log(
      `${binary.name}: skipped; install ${binary.package}${binary === KERNEL ? ", or set TRUELAYOUT_KERNEL" : ""}`,
    );
    continue;
  }
  const commands = [
    [...TRUELAYOUT, "inspect", binary.path],
    ...(compared ? [["pahole", "-j2", "-F", "dwarf", binary.path]] : []),
  ];
  const [ours, theirs] = measureInTurns(commands, Number(runs));
  if (!theirs) {
    console.log(`${binary.name}: truelayout ${figures(ours)}`);
    continue;
  }
  const speed = theirs.seconds / ours.seconds;
  const memory = ours.peakMegabytes === null ? null : theirs.peakMegabytes / ours.peakMegabytes;
  const ratios = `pahole takes ${speed.toFixed(1)} times the time and ${memory?.toFixed(1) ?? "?"} times the memory`;
  console.log(`${binary.name}: truelayout ${figures(ours)}; pahole ${figures(theirs)}; ${ratios}`);
  if (binary === KERNEL && (speed < LEAST_SPEED_RATIO || (memory !== null && memory < LEAST_MEMORY_RATIO))) {
    console.log(`  short of the goal: at least ${LEAST_SPEED_RATIO} and ${LEAST_MEMORY_RATIO}`);
    process.exitCode = 1;
  }
}

if (compared && KERNEL.path !== null) {
  await withRawBtf(KERNEL.path, (btf) => {
    for (const [what, ourFlags, theirFlags] of [
      ["every type", [], []],
      ["one type", ["--type", "task_struct"], ["-C", "task_struct"]],
    ]) {
      const commands = [
        [...TRUELAYOUT, "inspect", btf, ...ourFlags],
        ["pahole", "-F", "btf", ...theirFlags, btf],
      ];
      const [ours, theirs] = measureInTurns(commands, Number(runs));
      const ratio = `pahole takes ${(theirs.seconds / ours.seconds).toFixed(2)} times the time`;
      console.log(`the kernel's BTF, ${what}: truelayout ${figures(ours)}; pahole -F btf ${figures(theirs)}; ${ratio}`);
    }
  });
}
