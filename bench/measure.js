import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const GNU_TIME = "/usr/bin/time";

// Node reads these certificates at every start. That slows a yardstick like `node -e 0` too, and flatters the ratios.
delete process.env.NODE_EXTRA_CA_CERTS;

/** The start of a command line that runs this checkout's truelayout. */
export const TRUELAYOUT = [process.execPath, fileURLToPath(new URL("../bin/truelayout.cjs", import.meta.url))];

/**
 * Runs `[program, ...arguments]` once, with its output thrown away. Gives the wall time, and from GNU time the
 * processor time and the peak resident memory of the largest process; those two are null where it is not installed.
 * Throws on an exit code outside `exitCodes`, so that a quick failure never counts as a quick run.
 */
export function measure(command, { exitCodes = [0], ...options } = {}) {
  const folder = mkdtempSync(join(tmpdir(), "truelayout-bench-"));
  const report = join(folder, "time");
  const timed = process.platform === "linux" && existsSync(GNU_TIME);
  const [program, ...args] = timed ? [GNU_TIME, "-f", "%M %U %S", "-o", report, ...command] : command;
  try {
    const start = performance.now();
    const result = spawnSync(program, args, { stdio: ["ignore", "ignore", "pipe"], maxBuffer: 2 ** 28, ...options });
    const seconds = (performance.now() - start) / 1000;
    if (!exitCodes.includes(result.status)) {
      throw new Error(`${command.join(" ")} failed: ${result.error?.message ?? String(result.stderr).slice(-2000)}`);
    }
    if (!timed) return { seconds, cpuSeconds: null, peakMegabytes: null };
    const [kilobytes, user, system] = readFileSync(report, "utf8").trim().split("\n").at(-1).split(" ").map(Number);
    return { seconds, cpuSeconds: user + system, peakMegabytes: kilobytes / 1024 };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The median run of each command. They take turns, so that a change in the machine's load hits all alike. */
export function measureInTurns(commands, runs = 3, options = {}) {
  const results = commands.map(() => []);
  for (let run = 0; run < runs; run++) {
    for (const [index, command] of commands.entries()) results[index].push(measure(command, options));
  }
  return results.map((each) => each.sort((a, b) => a.seconds - b.seconds)[Math.floor(runs / 2)]);
}
