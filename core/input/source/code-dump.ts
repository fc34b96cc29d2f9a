// Compiles functions after a source, and gives the compiler's own account of their machine code: gcc's RTL once it has
// made the prologues, or clang's MIR once it has selected the instructions.

import { userError } from "../../support/errors.js";
import { readLimited } from "../../support/text-file.js";
import { PROBE_FILE } from "../../toolchain/compiler-messages.js";
import type { CodeDump, RefusedCode } from "../loaded.js";
import type { Compilation } from "./compile/compilation.js";

const MAX_DUMP_BYTES = 400 * 2 ** 20;
/** These come after the user's flags. They turn off what adds code to a function, and change no calling convention. */
const PLAIN_CODE = ["-O1", "-g0", "-fno-lto", "-fno-stack-protector", "-fno-sanitize=all", "-fno-strict-aliasing"];
const PROBE_ERROR = new RegExp(
  `${PROBE_FILE}:(\\d+)[:\\d]* (?:fatal |internal compiler )?(?:error|sorry, unimplemented): (.*)`,
  "g",
);

export async function dumpCode(
  compilation: Compilation,
  preamble: readonly string[],
  probes: readonly string[],
): Promise<CodeDump | RefusedCode> {
  const { toolchain, settings, source } = compilation;
  const { family } = toolchain;
  const file = compilation.pathOf(family === "gcc" ? "dump" : "output");
  const flags = [
    ...PLAIN_CODE,
    ...fpuFlags(compilation),
    ...(settings.language === "c++" ? ["-fno-access-control"] : []),
    ...(family === "gcc"
      ? [`-fdump-rtl-pro_and_epilogue=${file}`]
      : ["-mllvm", "-stop-after=finalize-isel", "-mllvm", "-simplify-mir", "-fno-crash-diagnostics"]),
  ];
  const failure = await compilation.runJob({
    purpose: "trace the calls in",
    output: "assembly",
    flags,
    preamble,
    probes,
  });
  if (failure === null) return { family, dump: readLimited(file, MAX_DUMP_BYTES).toString() };
  const { outcome, ending, stderr } = failure;
  if (outcome === "timed-out")
    throw userError("compile-failed", `${family} ${ending} on the functions of ${source.name}.`);
  const errors = [...stderr.matchAll(PROBE_ERROR)].reverse();
  return {
    refusals: new Map(errors.map(([, line, text = ""]) => [Number(line) - 1, text])),
    summary: /error: (.*)/.exec(stderr)?.[1] ?? `${family} ${ending}`,
    messages: stderr,
  };
}

/** clang's default processor for ARMv7-R has no FPU. It then passes floats in integer registers, even for a hard-float target. */
function fpuFlags(compilation: Compilation): string[] {
  const { traits } = compilation.settings.target;
  const isChosen = compilation.flags().some(([option]) => /^-m(fpu|cpu|arch|float-abi|soft-float)\b/.test(option));
  const lacksFpu =
    compilation.toolchain.family === "clang" && traits.includes("armv7-r") && traits.includes("hard-float");
  return lacksFpu && !isChosen ? ["-mfpu=vfpv3-d16"] : [];
}
