// `truelayout inspect` beside `pahole -j2 -F dwarf`, each printing every type, and then beside `pahole -F btf`.
// Exits 1 if a ratio is above its goal.
//
//   node bench/inspect.js [--runs N]

import { parseArgs } from "node:util";
import { KERNEL, LIBSTDCXX, PYTHON } from "./binaries.js";
import { withRawBtf } from "./kernel.js";
import { measure, measureInTurns, TRUELAYOUT } from "./measure.js";

/** Each binary, with the most that we may take of pahole's time and of its memory. */
const GOALS = [
  [KERNEL, 0.35, 0.1],
  [PYTHON, 1.7, Infinity],
  [LIBSTDCXX, 4, Infinity],
];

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
for (const [binary, maxTime, maxMemory] of GOALS) {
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
  const time = ours.seconds / theirs.seconds;
  const memory = ours.peakMegabytes === null ? null : ours.peakMegabytes / theirs.peakMegabytes;
  const ratios = `${time.toFixed(2)}x the time, at most ${maxTime}; ${memory?.toFixed(2) ?? "?"}x the memory`;
  console.log(`${binary.name}: truelayout ${figures(ours)}; pahole ${figures(theirs)}; ${ratios}`);
  if (time > maxTime || (memory !== null && memory > maxMemory)) process.exitCode = 1;
}

if (compared && KERNEL.path !== null) {
  await withRawBtf(KERNEL.path, (btf) => {
    for (const [what, ourFlags, theirFlags, goal] of [
      ["every type", [], [], 4],
      ["one type", ["--type", "task_struct"], ["-C", "task_struct"], 2.5],
    ]) {
      const commands = [
        [...TRUELAYOUT, "inspect", btf, ...ourFlags],
        ["pahole", "-F", "btf", ...theirFlags, btf],
      ];
      const [ours, theirs] = measureInTurns(commands, Number(runs));
      const ratio = `${(ours.seconds / theirs.seconds).toFixed(2)}x the time, at most ${goal}`;
      if (ours.seconds / theirs.seconds > goal) process.exitCode = 1;
      console.log(`the kernel's BTF, ${what}: truelayout ${figures(ours)}; pahole -F btf ${figures(theirs)}; ${ratio}`);
    }
  });
}
