// Times `lint` against `inspect` on a Linux kernel. Run it alone with `node bench/lint.js`.
import { findKernel, NO_KERNEL } from "./kernel.js";
import { measureInTurns, TRUELAYOUT } from "./measure.js";

const MAX_RATIO = 1.5;
const RUNS = 3;

const kernel = findKernel();
if (kernel === null) {
  console.log(`lint: skipped, ${NO_KERNEL}`);
} else {
  const commands = { inspect: ["inspect"], lint: ["lint"], "lint --checks='*'": ["lint", "--checks=*"] };
  const lines = Object.values(commands).map((words) => [...TRUELAYOUT, ...words, kernel]);
  // lint exits with 1 when it has findings, and a kernel has some.
  const results = measureInTurns(lines, RUNS, { exitCodes: [0, 1] });
  console.log(`On the kernel, the median of ${RUNS} runs. lint may take ${MAX_RATIO} times as long as inspect.`);
  for (const [index, title] of Object.keys(commands).entries()) {
    const { seconds, peakMegabytes } = results[index];
    const ratio = seconds / results[0].seconds;
    const memory = peakMegabytes === null ? "" : `${peakMegabytes.toFixed(0).padStart(6)} MB`;
    console.log(`${title.padEnd(18)}${seconds.toFixed(2).padStart(7)} s${memory}  ${ratio.toFixed(2)}x`);
    if (ratio > MAX_RATIO) process.exitCode = 1;
  }
}
